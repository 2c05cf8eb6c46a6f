//! A control for every number in the document, under the headings of its tables.

use super::slider::{self, Edit};
use crate::view::{editing, session::Session};
use egui::{CollapsingHeader, RichText, Ui};
use toml_edit::{Item, TableLike, Value};

/// A longer list starts closed, and one longer than a page shows a page at a time.
const SHORT_LIST: usize = 4;
const PAGE: usize = 25;

/// After an edit, whether it is finished.
pub(super) fn show(ui: &mut Ui, session: &mut Session) -> Option<bool> {
    let mut walk = Walk {
        edit: None,
        extent: session.scene.world.size.0.into_iter().fold(0.0, f32::max).into(),
    };
    let root = session.document.toml.as_table_mut();
    // Groups are what people tune most.
    for first in [true, false] {
        for (key, item) in root.iter_mut().filter(|(key, _)| (key.get() == "group") == first) {
            if !is_plain(item) {
                walk.item(ui, key.get(), item, first);
            }
        }
    }
    section(ui, "scene", "", false, |ui| {
        for (key, item) in root.iter_mut().filter(|(key, item)| is_plain(item) && key != "version")
        {
            walk.item(ui, key.get(), item, false);
        }
    });
    walk.edit.map(|edit| edit == Edit::Finished)
}

struct Walk {
    edit: Option<Edit>,
    /// The world's longest side.
    extent: f64,
}

impl Walk {
    fn item(&mut self, ui: &mut Ui, key: &str, item: &mut Item, open: bool) {
        match item {
            Item::Table(table) => self.table(ui, key, table, open),
            Item::ArrayOfTables(tables) => {
                let entries = tables.iter_mut().map(|table| table as &mut dyn TableLike);
                self.list(ui, key, entries.collect(), open);
            }
            Item::Value(value) => self.value(ui, key, value, open),
            Item::None => {}
        }
    }

    fn value(&mut self, ui: &mut Ui, key: &str, value: &mut Value, open: bool) {
        match value {
            Value::InlineTable(table) => self.table(ui, key, table, open),
            Value::Array(list) if list.iter().any(Value::is_inline_table) => {
                let entries = list.iter_mut().filter_map(Value::as_inline_table_mut);
                self.list(
                    ui,
                    key,
                    entries.map(|table| table as &mut dyn TableLike).collect(),
                    open,
                );
            }
            Value::Array(list) if list.len() > 3 || list.iter().any(Value::is_array) => {
                section(ui, key, "", false, |ui| {
                    for index in page(ui, list.len()) {
                        let Some(value) = list.get_mut(index) else { continue };
                        self.value(ui, &index.to_string(), value, false);
                    }
                });
            }
            _ => self.edit = self.edit.max(slider::row(ui, key, value, self.extent)),
        }
    }

    fn table(&mut self, ui: &mut Ui, key: &str, table: &mut dyn TableLike, open: bool) {
        let kind = editing::label(table).unwrap_or_default().to_owned();
        section(ui, key, &kind, open && key != "spawn", |ui| self.keys(ui, table, open));
    }

    fn keys(&mut self, ui: &mut Ui, table: &mut dyn TableLike, open: bool) {
        for plain in [true, false] {
            for (key, item) in table.iter_mut().filter(|(_, item)| is_plain(item) == plain) {
                self.item(ui, key.get(), item, open);
            }
        }
    }

    fn list(&mut self, ui: &mut Ui, key: &str, mut entries: Vec<&mut dyn TableLike>, open: bool) {
        let count = entries.len();
        let mut show = |ui: &mut Ui| {
            for index in page(ui, count) {
                let entry = &mut *entries[index];
                let name = editing::label(entry).map_or(index.to_string(), str::to_owned);
                let open =
                    open && if key == "group" { index == 0 } else { count <= 2 * SHORT_LIST };
                ui.push_id((key, index), |ui| {
                    section(ui, &name, if key == "group" { key } else { "" }, open, |ui| {
                        self.keys(ui, entry, open)
                    });
                });
            }
        };
        // These need no heading of their own, and the panel has little width for indents.
        match key {
            "group" | "steer" | "of" => show(ui),
            _ => section(ui, key, &count.to_string(), false, show),
        }
    }
}

/// Whether it takes one row at most.
fn is_plain(item: &Item) -> bool {
    match item.as_array() {
        Some(list) => !list.iter().any(|each| each.is_array() || each.is_inline_table()),
        None => item.is_value() && !item.is_inline_table(),
    }
}

fn section(ui: &mut Ui, name: &str, remark: &str, open: bool, show: impl FnOnce(&mut Ui)) {
    let mut text = egui::text::LayoutJob::default();
    for part in [RichText::new(name).strong(), RichText::new(format!("  {remark}")).weak()] {
        part.append_to(&mut text, ui.style(), Default::default(), egui::Align::Center);
    }
    CollapsingHeader::new(text).id_salt(name).default_open(open).show(ui, show);
}

/// The part of a list to show.
fn page(ui: &mut Ui, count: usize) -> std::ops::Range<usize> {
    if count <= PAGE {
        return 0..count;
    }
    let id = ui.make_persistent_id("page");
    let mut first = ui.data(|data| data.get_temp(id)).unwrap_or(0).min(count - PAGE);
    ui.add(egui::Slider::new(&mut first, 0..=count - PAGE).text("first shown"));
    ui.data_mut(|data| data.insert_temp(id, first));
    first..first + PAGE
}
