//! The start of a session, and its folders and settings.

use std::{mem, sync::Arc};

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::{Session, disk, index, refresh};
use crate::{
    lsp::{
        settings::{SECTION, Settings},
        snapshot::Context,
        support::Support,
        uris::Folder,
    },
    workspace::Options,
};

impl Session {
    pub fn initialize(&self, params: InitializeParams) {
        #[expect(deprecated, reason = "it is all that an old client sends")]
        let root = params.root_uri.or_else(|| Url::from_file_path(params.root_path?).ok());
        let mut folders: Vec<_> = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        folders.extend(root.filter(|_| folders.is_empty()));
        let state = &mut *self.state();
        state.context.client = Arc::new(Support::new(params.capabilities.experimental.unwrap_or_default()));
        state.context.folders = folders.into_iter().filter_map(Folder::new).collect();
        state.complaints = state.context.settings.update(&params.initialization_options.unwrap_or_default());
        state.context.workspace.reconfigure(options(&state.context));
    }

    pub fn start(self: &Arc<Self>) {
        self.state().complaints.iter().for_each(|complaint| self.show(MessageType::WARNING, complaint));
        self.index.start();
        tokio::spawn(index::keep_indexed(self.clone()));
        tokio::spawn(disk::keep_polling(self.clone()));
        tokio::spawn(refresh::keep_diagnostics_fresh(self.clone()));
        tokio::spawn(refresh::keep_views_fresh(self.clone()));
        tokio::spawn(self.clone().register("didChangeWatchedFiles", disk::watchers()));
        tokio::spawn(self.clone().register("didChangeConfiguration", json!({"section": SECTION})));
        tokio::spawn(self.clone().pull_settings());
    }

    pub fn change_folders(&self, change: WorkspaceFoldersChangeEvent) {
        let folders = |changed: Vec<WorkspaceFolder>| changed.into_iter().filter_map(|folder| Folder::new(folder.uri));
        let (removed, earlier) = (Vec::from_iter(folders(change.removed)), self.context().folders);
        let kept = earlier.iter().filter(|folder| removed.iter().all(|gone| gone.path != folder.path));
        self.state().context.folders = kept.cloned().chain(folders(change.added)).collect();
        self.reconfigure();
    }

    /// Some clients send the settings, and others only say that they have changed.
    pub fn change_settings(self: &Arc<Self>, settings: &Value) {
        match Settings::are_in(settings) {
            true => self.apply_settings(settings),
            false => drop(tokio::spawn(self.clone().pull_settings())),
        }
    }

    /// Reads the configuration files again, and analyses everything anew.
    pub(super) fn reconfigure(&self) {
        let context = self.context();
        context.workspace.reconfigure(options(&context));
        self.refresh_everything();
        self.index.ask(index::Reason::Setup);
    }

    async fn register(self: Arc<Self>, notification: &str, options: Value) {
        if self.context().client.has(&format!("workspace.{notification}.dynamicRegistration")) {
            let method = format!("workspace/{notification}");
            let registration = Registration { id: method.clone(), method, register_options: Some(options) };
            if let Err(error) = self.client.register_capability(vec![registration]).await {
                tracing::warn!("the client refuses to send {notification}: {error}");
            }
        }
    }

    async fn pull_settings(self: Arc<Self>) {
        if self.context().client.has("workspace.configuration") {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            let answer = self.client.configuration(vec![item]).await.unwrap_or_default();
            answer.iter().filter(|settings| !settings.is_null()).for_each(|settings| self.apply_settings(settings));
        }
    }

    fn apply_settings(&self, json: &Value) {
        let earlier = self.context().settings;
        let mut settings = earlier;
        let complaints = settings.update(json);
        let told = mem::replace(&mut self.state().complaints, complaints.clone());
        complaints.iter().filter(|new| !told.contains(new)).for_each(|new| self.show(MessageType::WARNING, new));
        self.state().context.settings = settings;
        if settings.dialect != earlier.dialect {
            self.reconfigure();
        } else if settings != earlier {
            self.refreshes.views.notify_one();
        }
    }
}

fn options(context: &Context) -> Options {
    let roots = context.folders.iter().map(|folder| folder.path.clone()).collect();
    Options { roots, editor_dialect: context.settings.dialect, ..Options::default() }
}
