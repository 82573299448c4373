;;; The set-up in docs/editors.md, run as it stands there  -*- lexical-binding: t -*-

(package-initialize)
(require 'ert)

(defconst here (file-name-directory load-file-name))

(with-temp-buffer
  (insert-file-contents (expand-file-name "../../../docs/editors.md" here))
  (re-search-forward "^```elisp\n\\([^`]*\\)```")
  (eval-region (match-beginning 1) (match-end 1)))

(setq eglot-sync-connect t eglot-connect-timeout 120 jsonrpc-default-request-timeout 120
      eglot-confirm-server-initiated-edits nil create-lockfiles nil)

(defmacro eventually (form)
  `(let ((deadline (+ (float-time) (/ (string-to-number (or (getenv "RANT_LSP_TEST_PATIENCE_MS") "120000")) 1000))))
     (while (and (not (ignore-errors ,form)) (< (float-time) deadline))
       (accept-process-output nil 0.05))
     (should ,form)))

(defun in-project (file body)
  (let ((folder (make-temp-file "rant-emacs" t)))
    (copy-directory (expand-file-name "../project" here) folder nil t t)
    (find-file (expand-file-name file folder))
    (run-hooks 'post-command-hook)
    (unwind-protect (progn (eventually (eglot-managed-p)) (funcall body))
      (ignore-errors (eglot-shutdown-all))
      (delete-directory folder t))))

(defun choose-action (pattern)
  (cl-letf (((symbol-function 'completing-read)
             (lambda (_prompt items &rest _) (seq-find (lambda (title) (string-match-p pattern title)) (all-completions "" items)))))
    (let ((last-nonmenu-event t))
      (call-interactively #'eglot-code-actions))))

(ert-deftest a-diagnostic-shows-and-its-fix-applies ()
  (in-project "story.ranty"
              (lambda ()
                (search-forward "<ti")
                (eventually (progn (flymake-start) (flymake-diagnostics (point))))
                (choose-action ".")
                (should (string-search "<$title = Captain>" (buffer-string))))))

(ert-deftest a-descope-leads-to-the-outer-definition ()
  (in-project "story.ranty"
              (lambda ()
                (search-forward "<^mo")
                (xref-find-definitions (xref-backend-identifier-at-point 'eglot))
                (should (looking-at "mood = calm")))))

(ert-deftest the-code-action-shows-the-output ()
  (in-project "parts.ranty"
              (lambda ()
                (choose-action "Preview this file")
                (eventually (string-search "Aboard the Heron." (with-current-buffer "*Messages*" (buffer-string)))))))

(ert-run-tests-batch-and-exit)
