//! What floats over the scene: messages, the help and the save dialog.

use super::Panel;
use crate::view::input::Action;
use egui::{Align2, Color32, Context, Id, Key, Modal, RichText};
use std::time::Instant;

const ERROR_FILL: Color32 = Color32::from_rgb(0x4a, 0x16, 0x1c);
const MARGIN: f32 = 10.0;

const KEYS: [(&str, &str); 18] = [
    ("Drag, arrows", "pan a plane, orbit a volume"),
    ("Right drag, Shift drag", "pan"),
    ("Wheel, +, -", "zoom"),
    ("R, Home", "reset the view"),
    ("1, 2, 3, 4", "select, move a marker, place obstacles, set goals"),
    ("Space", "pause and play"),
    ("N, .", "one step"),
    ("[, ]", "slower, faster"),
    ("Backspace", "back to step 0"),
    ("Page Up, Page Down", "the previous and the next scene"),
    ("Click, F", "inspect an agent, follow it"),
    ("D, O", "show the grid's density, the route field"),
    ("C, T", "change the colours, show trails"),
    ("Ctrl+S, Ctrl+Z", "save the scene, undo"),
    ("S, F12", "screenshot"),
    ("P", "hide and show the panel"),
    ("H, F1", "this help"),
    ("Q, Escape", "quit; Escape first lets go of an agent"),
];

pub struct Saving {
    pub path: String,
    /// Why the last attempt to save failed.
    pub problem: Option<String>,
    /// Whether the problem is a file that the user may agree to replace.
    pub may_replace: bool,
}

impl Panel {
    pub(super) fn overlays(
        &mut self,
        context: &Context,
        viewport_width: f32,
        error: Option<&str>,
        actions: &mut Vec<Action>,
    ) {
        if let Some(error) = error {
            banner(context, "error", Align2::LEFT_TOP, viewport_width, ERROR_FILL, |ui| {
                ui.strong("The last good scene runs on until this is mended");
                ui.label(RichText::new(error).monospace().color(Color32::from_gray(235)));
            });
        }
        self.message.take_if(|(_, until)| *until <= Instant::now());
        if let Some((message, until)) = &self.message {
            let fill = context.global_style().visuals.window_fill;
            banner(context, "message", Align2::LEFT_BOTTOM, viewport_width, fill, |ui| {
                drop(ui.strong(message))
            });
            context.request_repaint_after(until.saturating_duration_since(Instant::now()));
        }
        if self.help
            && Modal::new(Id::unique("help")).show(context, help).backdrop_response.clicked()
        {
            self.help = false;
        }
        if let Some(saving) = &mut self.saving {
            let modal = Modal::new(Id::unique("save")).show(context, |ui| saving.show(ui, actions));
            if modal.inner || modal.should_close() {
                self.saving = None;
            }
        }
    }
}

impl Saving {
    /// Returns whether the dialog was cancelled.
    fn show(&mut self, ui: &mut egui::Ui, actions: &mut Vec<Action>) -> bool {
        ui.set_width(340.0);
        ui.heading("Save the scene as");
        let field = ui.add(egui::TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY));
        let unfocused = ui.memory(|memory| memory.focused().is_none());
        let entered = unfocused && ui.input(|input| input.key_pressed(Key::Enter));
        if unfocused {
            field.request_focus();
        }
        if field.changed() {
            (self.problem, self.may_replace) = (None, false);
        }
        if let Some(problem) = &self.problem {
            ui.colored_label(ui.visuals().warn_fg_color, problem);
        }
        let buttons = ui.horizontal(|ui| {
            // Enter never replaces a file, so that pressing it twice does no harm.
            let clicked = ui.button(if self.may_replace { "Replace it" } else { "Save" }).clicked();
            if clicked || entered {
                let confirmed = self.may_replace && clicked;
                actions.push(Action::SaveTo { path: self.path.trim().into(), confirmed });
            }
            ui.button("Cancel").clicked()
        });
        buttons.inner
    }
}

fn banner(
    context: &Context,
    name: &str,
    corner: Align2,
    viewport_width: f32,
    fill: Color32,
    show: impl FnOnce(&mut egui::Ui),
) {
    let area = egui::Area::new(Id::unique(name)).anchor(corner, -corner.to_sign() * MARGIN);
    area.interactable(false).show(context, |ui| {
        egui::Frame::new().fill(fill).corner_radius(4).inner_margin(8).show(ui, |ui| {
            ui.set_max_width((viewport_width - 4.0 * MARGIN).max(100.0));
            show(ui);
        });
    });
}

fn help(ui: &mut egui::Ui) {
    ui.heading("Keys and mouse");
    egui::Grid::new("keys").spacing([18.0, 2.0]).show(ui, |ui| {
        for (keys, effect) in KEYS {
            ui.strong(keys);
            ui.label(effect);
            ui.end_row();
        }
    });
    ui.separator();
    ui.label("Drag a number in the panel, or click it to type.");
    ui.label("Save the scene's file in any editor, and the window follows.");
}
