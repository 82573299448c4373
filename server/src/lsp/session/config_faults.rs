//! A fault in a `rant-lsp.toml`, shown on that file. It is pushed to every client, since none pulls for such a file.

use std::{collections::BTreeMap, mem, path::PathBuf, sync::Arc};

use rant_syntax::{TextRange, TextSize};
use ropey::Rope;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::Session;
use crate::{
    analysis::FileKey,
    lsp::{diagnostics::error_at, positions::Positions, snapshot::Context},
    workspace::{config::ConfigError, encoding},
};

#[derive(Clone, Default)]
pub struct ConfigFaults(BTreeMap<PathBuf, (Url, Diagnostic)>);

impl ConfigFaults {
    /// Reads the files, so it blocks.
    pub fn new(context: &Context, faults: impl Iterator<Item = Arc<ConfigError>>) -> Self {
        let distinct: BTreeMap<_, _> = faults.map(|fault| (fault.path.clone(), fault)).collect();
        Self(distinct.into_iter().filter_map(|(path, fault)| Some((path, convert(context, &fault)?))).collect())
    }

    pub fn holds(&self, fault: &ConfigError) -> bool {
        self.0.contains_key(&fault.path)
    }
}

fn convert(context: &Context, fault: &ConfigError) -> Option<(Url, Diagnostic)> {
    let text = Rope::from(encoding::read(&fault.path).map(|decoded| decoded.text).unwrap_or_default());
    let [start, end] = [fault.span.start, fault.span.end].map(|offset| TextSize::new(offset as u32));
    let range = Positions::new(&text, context.client.columns).range(TextRange::new(start, end));
    let uri = context.uri_of(&FileKey::Path(fault.path.clone()))?;
    Some((
        uri,
        error_at(range, "configuration", format!("{}; until this is mended, the defaults apply", fault.message)),
    ))
}

impl Session {
    pub(super) async fn publish_config_faults(&self, faults: ConfigFaults) {
        let earlier = mem::replace(&mut self.state().config_faults, faults.clone());
        for (_, (uri, _)) in earlier.0.iter().filter(|(path, _)| !faults.0.contains_key(*path)) {
            self.client.publish_diagnostics(uri.clone(), Vec::new(), None).await;
        }
        for (_, (uri, fault)) in faults.0.into_iter().filter(|(path, shown)| earlier.0.get(path) != Some(shown)) {
            self.client.publish_diagnostics(uri, vec![fault], None).await;
        }
    }
}
