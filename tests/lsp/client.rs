//! An editor that drives the real binary over its standard streams.

use std::{
    collections::HashMap,
    fs,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Stdio},
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::text::Columns;
use crate::support::Project;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Files are named by their path in the project, or by a URI.
pub struct Editor {
    pub project: Project,
    pub server: Child,
    /// The server's.
    pub capabilities: Value,
    pub columns: Columns,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    /// Whether the server's requests get any answer.
    pub is_answering: bool,
    /// The messages that no one has waited for yet.
    pub unread: Vec<Value>,
    inbox: Receiver<Value>,
    buffers: HashMap<String, (i32, String)>,
    last_id: i64,
}

/// What VS Code sends, less pull diagnostics, so that they are pushed.
pub fn vscode() -> Value {
    let mut capabilities = vscode_pulling();
    capabilities["textDocument"].as_object_mut().unwrap().remove("diagnostic");
    capabilities
}

pub fn vscode_pulling() -> Value {
    serde_json::from_str(include_str!("capabilities/vscode.json")).unwrap()
}

pub fn neovim() -> Value {
    serde_json::from_str(include_str!("capabilities/neovim.json")).unwrap()
}

impl Editor {
    /// VS Code, on a folder with these files.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with(files, vscode())
    }

    pub fn with(files: &[(&str, &str)], capabilities: Value) -> Self {
        Self::start(Project::new(files)).initialize(json!({"capabilities": capabilities}))
    }

    /// With no workspace folder.
    pub fn without_folder(files: &[(&str, &str)], capabilities: Value) -> Self {
        Self::start(Project::new(files)).initialize(json!({"capabilities": capabilities, "workspaceFolders": null}))
    }

    /// Starts the server and says nothing to it. Its home folder is the project's `home`.
    pub fn start(project: Project) -> Self {
        let mut command = project.command(&["--stdio"]);
        let mut server = command.env("HOME", project.path("home")).stderr(Stdio::inherit()).spawn().unwrap();
        let ((sender, inbox), output) = (mpsc::channel(), server.stdout.take().unwrap());
        thread::spawn(move || read_messages(output, &sender));
        let (capabilities, settings, unread, buffers) = Default::default();
        Self {
            project,
            server,
            capabilities,
            columns: Columns::Utf16,
            settings,
            unread,
            inbox,
            buffers,
            last_id: 0,
            is_answering: true,
        }
    }

    /// The project is the workspace folder, unless `params` names others.
    pub fn initialize(mut self, mut params: Value) -> Self {
        let folders = json!([{"uri": self.uri(""), "name": "project"}]);
        params.as_object_mut().unwrap().entry("workspaceFolders").or_insert(folders);
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.columns = if self.capabilities["positionEncoding"] == "utf-8" { Columns::Utf8 } else { Columns::Utf16 };
        self.notify("initialized", json!({}));
        self
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { Url::from_file_path(self.project.path(name)).unwrap().into() }
    }

    /// The buffer's, else the file's.
    pub fn text(&self, name: &str) -> String {
        let buffer = self.buffers.get(name).map(|(_, text)| text.clone());
        buffer.unwrap_or_else(|| fs::read_to_string(self.project.path(name)).unwrap())
    }

    /// Opens a file as it is on disk.
    pub fn open(&mut self, name: &str) {
        self.open_with(name, &self.text(name));
    }

    pub fn open_with(&mut self, name: &str, text: &str) {
        let language = if name.ends_with(".rant") { "rant" } else { "ranty" };
        let item = json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.buffers.insert(name.to_owned(), (1, text.to_owned()));
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    /// Replaces the first `old` in a buffer.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).unwrap_or_else(|| panic!("{name} has no `{old}`"));
        self.splice(name, start..start + old.len(), new);
    }

    pub fn splice(&mut self, name: &str, bytes: std::ops::Range<usize>, new: &str) {
        let uri = self.uri(name);
        let (version, text) = self.buffers.get_mut(name).expect("the file is open");
        let change = json!({"range": self.columns.range(text, bytes.clone()), "text": new});
        text.replace_range(bytes, new);
        *version += 1;
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The range of the first `part` in a file.
    pub fn range_of(&self, name: &str, part: &str) -> Value {
        let text = self.text(name);
        let start = text.find(part).unwrap_or_else(|| panic!("{name} has no `{part}`"));
        self.columns.range(&text, start..start + part.len())
    }

    /// The text that a range covers.
    pub fn slice(&self, name: &str, range: &Value) -> String {
        self.columns.slice(&self.text(name), range).to_owned()
    }

    /// The file's text after a `WorkspaceEdit` in either form.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let uri = self.uri(name);
        let mut changes = edit["documentChanges"].as_array().into_iter().flatten();
        let edits = changes.find(|change| change["textDocument"]["uri"] == uri).map(|change| &change["edits"]);
        self.columns.apply(&self.text(name), edits.unwrap_or(&edit["changes"][&uri]))
    }

    /// Asks `textDocument/METHOD` about a file, with `more` parameters.
    pub fn ask(&mut self, method: &str, name: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), more)
    }

    /// As [`Self::ask`], at the `‸` in `place`, which is a piece of the file's text, or else at its start.
    pub fn ask_at(&mut self, method: &str, name: &str, place: &str, mut more: Value) -> Value {
        let text = self.text(name);
        let start = text.find(&place.replace('‸', "")).unwrap_or_else(|| panic!("{name} has no `{place}`"));
        more["position"] = self.columns.position(&text, start + place.find('‸').unwrap_or(0));
        self.ask(method, name, more)
    }

    /// The next diagnostics that are pushed for the buffer's present version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), json!(self.buffers.get(name).map(|buffer| buffer.0)));
        let is_wanted = |params: &Value| params["uri"] == uri && params["version"] == version;
        let message = self.wait(|it| it["method"] == "textDocument/publishDiagnostics" && is_wanted(&it["params"]));
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Waits until a file's pushed diagnostics have the code, or no longer have it.
    pub fn await_code(&mut self, name: &str, code: &str, is_present: bool) {
        while self.diagnostics(name).iter().any(|found| found["code"] == code) != is_present {}
    }

    /// Runs `rant-lsp.COMMAND` on a file, with `more` in its argument.
    pub fn command(&mut self, command: &str, name: &str, more: Value) -> Value {
        let id = self.send_command(command, name, more);
        self.answer(id)
    }

    pub fn send_command(&mut self, command: &str, name: &str, mut more: Value) -> i64 {
        more["uri"] = self.uri(name).into();
        self.send_request(
            "workspace/executeCommand",
            json!({"command": format!("rant-lsp.{command}"), "arguments": [more]}),
        )
    }

    /// Writes or deletes a file, and says so as a client's watcher would.
    pub fn change_on_disk(&mut self, name: &str, text: Option<&str>) {
        let kind = if text.is_none() { 3 } else { 1 + u8::from(self.project.path(name).exists()) };
        text.map_or_else(|| fs::remove_file(self.project.path(name)).unwrap(), |text| self.project.write(name, text));
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": self.uri(name), "type": kind}]}));
    }

    /// Waits for the server to end by itself.
    pub fn exit_code(&mut self) -> i32 {
        eventually("the server exits", || self.server.try_wait().unwrap()).code().expect("no signal ends it")
    }

    /// The result, or `{"error": …}` where the server refuses.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        self.answer(id)
    }

    pub fn send_request(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn answer(&mut self, id: i64) -> Value {
        let mut answer = self.wait(|message| message["id"] == id && message.get("method").is_none());
        answer.get_mut("result").map(Value::take).unwrap_or_else(|| json!({"error": answer["error"]}))
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub fn send_body(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.server.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    /// The parameters of the server's next request or notification of this kind.
    pub fn receive(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    /// Takes the first message that is wanted. The server's requests are answered on the way.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut index = 0;
        loop {
            if index == self.unread.len() {
                self.read_one();
            }
            if is_wanted(&self.unread[index]) {
                return self.unread.remove(index);
            }
            index += 1;
        }
    }

    fn read_one(&mut self) {
        let message = self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|error| panic!("{error}: {:#?}", self.unread));
        assert_ne!(message.get("params"), Some(&Value::Null), "{message}");
        if let (Some(id), Some(method)) = (message.get("id"), message.get("method"))
            && self.is_answering
        {
            let result = if method == "workspace/configuration" { json!([self.settings]) } else { Value::Null };
            self.send(json!({"id": id, "result": result}));
        }
        self.unread.push(message);
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

/// Anything on standard output that is not protocol ends the reading, and so fails the test.
fn read_messages(output: ChildStdout, inbox: &Sender<Value>) -> Option<()> {
    let mut output = BufReader::new(output);
    loop {
        let mut header = String::new();
        output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
        let mut body = vec![0; header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().ok()?];
        output.read_exact(&mut body).ok()?;
        inbox.send(serde_json::from_slice(&body).ok()?).ok()?;
    }
}
