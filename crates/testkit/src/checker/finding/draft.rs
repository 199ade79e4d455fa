//! Editing and printing a script of any oracle, in JSON.

use serde_json::{Map, Value};

use crate::checker::inputs::Key;
use crate::checker::script::Draft;

impl Draft {
    /// Every number, flag and other plain value, from the last operation back to the setup.
    pub(super) fn arguments(&mut self) -> Vec<&mut Value> {
        let mut found = Vec::new();
        for value in self.operations.iter_mut().rev().chain([&mut self.setup]) {
            collect_arguments(value, &mut found);
        }
        found
    }
}

fn collect_arguments<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| collect_arguments(item, found)),
        Value::Object(fields) => fields.values_mut().for_each(|it| collect_arguments(it, found)),
        _ => found.push(value),
    }
}

fn as_key(value: &Value) -> Option<Key> {
    serde_json::from_value(value.clone()).ok()
}

/// `value` with the position that each of its keys stood for. A key that was not used stays.
pub(super) fn with_positions(value: &Value, positions: &[(Value, usize)]) -> Value {
    if let Some(key) = as_key(value) {
        let used = positions.iter().find(|(used, _)| used == value);
        let plain = used.map_or(key, |&(_, position)| Key::At(position));
        return serde_json::to_value(plain).expect("a key is JSON");
    }
    let plain = |value| with_positions(value, positions);
    match value {
        Value::Array(items) => items.iter().map(plain).collect(),
        Value::Object(fields) => fields.iter().map(|(name, it)| (name, plain(it))).collect(),
        _ => value.clone(),
    }
}

/// An operation as Rust would spell it. A key that was not used is `_`.
pub(super) fn render(value: &Value) -> String {
    match (as_key(value), value) {
        (Some(Key::At(position)), _) => position.to_string(),
        (Some(Key::Near(_)), _) => "_".into(),
        (_, Value::String(variant)) => variant.clone(),
        (_, Value::Array(items)) => format!("[{}]", render_list(items)),
        (_, Value::Object(variant)) => variant.iter().map(render_variant).collect(),
        _ => value.to_string(),
    }
}

fn render_variant((name, contents): (&String, &Value)) -> String {
    match contents {
        Value::Array(items) => format!("{name}({})", render_list(items)),
        Value::Object(fields) if as_key(contents).is_none() => {
            format!("{name} {{ {} }}", render_fields(fields))
        }
        _ => format!("{name}({})", render(contents)),
    }
}

fn render_list(items: &[Value]) -> String {
    Vec::from_iter(items.iter().map(render)).join(", ")
}

fn render_fields(fields: &Map<String, Value>) -> String {
    Vec::from_iter(fields.iter().map(|(name, it)| format!("{name}: {}", render(it)))).join(", ")
}
