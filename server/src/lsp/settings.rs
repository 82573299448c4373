//! The editor's settings, in the section `rant-lsp`.

use rant_syntax::Dialect;
use serde_json::Value;

pub const SECTION: &str = "rant-lsp";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// `None` for `auto`.
    pub dialect: Option<Dialect>,
    pub inlay_hints: InlayHints,
    pub code_lens: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlayHints {
    pub shadowing: bool,
    pub descopes: bool,
    pub odds: bool,
    pub parameter_names: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let inlay_hints = InlayHints { shadowing: true, descopes: true, odds: true, parameter_names: false };
        Self { dialect: None, inlay_hints, code_lens: true }
    }
}

impl Settings {
    /// Takes what `json` sets, with or without the section around it, and returns a complaint for each bad value.
    pub fn update(&mut self, json: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        match lookup(json, "dialect").map(dialect) {
            Some(Ok(dialect)) => self.dialect = dialect,
            Some(Err(cause)) => complaints.push(format!("The setting `{SECTION}.dialect` is ignored: {cause}.")),
            None => {}
        }
        for (name, flag) in self.flags() {
            match lookup(json, name) {
                Some(Value::Bool(value)) => *flag = *value,
                Some(other) => {
                    complaints.push(format!("The setting `{SECTION}.{name}` is ignored: {other} is not true or false."))
                }
                None => {}
            }
        }
        complaints
    }

    /// Whether `json` speaks of these settings at all.
    pub fn are_in(json: &Value) -> bool {
        let mut names = Self::default().flags().map(|(name, _)| name).into_iter().chain(["dialect"]);
        json[SECTION].is_object() || names.any(|name| lookup(json, name).is_some())
    }

    fn flags(&mut self) -> [(&'static str, &mut bool); 5] {
        [
            ("inlayHints.shadowing", &mut self.inlay_hints.shadowing),
            ("inlayHints.descopes", &mut self.inlay_hints.descopes),
            ("inlayHints.odds", &mut self.inlay_hints.odds),
            ("inlayHints.parameterNames", &mut self.inlay_hints.parameter_names),
            ("codeLens", &mut self.code_lens),
        ]
    }
}

fn dialect(value: &Value) -> Result<Option<Dialect>, String> {
    match value.as_str() {
        Some("auto") => Ok(None),
        Some(name) => name.parse().map(Some),
        None => Err(format!("{value} is not `auto` or the name of a dialect")),
    }
}

fn lookup<'a>(json: &'a Value, name: &str) -> Option<&'a Value> {
    follow(json, &format!("{SECTION}.{name}")).or_else(|| follow(json, name))
}

/// Each dot may be a level of nesting or a part of a key.
fn follow<'a>(json: &'a Value, path: &str) -> Option<&'a Value> {
    let nested = || path.match_indices('.').find_map(|(dot, _)| follow(json.get(&path[..dot])?, &path[dot + 1..]));
    json.get(path).filter(|value| !value.is_null()).or_else(nested)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn keys_may_be_nested_or_dotted() {
        let nested = json!({"rant-lsp": {"inlayHints": {"odds": false}}});
        for json in [nested, json!({"inlayHints.odds": false}), json!({"rant-lsp.inlayHints.odds": false})] {
            let mut settings = Settings::default();
            assert!(settings.update(&json).is_empty() && Settings::are_in(&json));
            assert!(!settings.inlay_hints.odds && settings.inlay_hints.shadowing);
        }
    }

    #[test]
    fn a_bad_value_costs_only_itself() {
        let mut settings = Settings::default();
        let complaints = settings.update(&json!({"dialect": "rant", "codeLens": "no", "inlayHints": {"odds": null}}));
        assert_eq!(complaints, ["The setting `rant-lsp.codeLens` is ignored: \"no\" is not true or false."]);
        assert_eq!(settings, Settings { dialect: Some(Dialect::Rant), ..Settings::default() });
    }
}
