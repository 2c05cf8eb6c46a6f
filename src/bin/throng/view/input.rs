//! What keys and the pointer mean.

use super::inspector::Switch;
use super::tools::{Drag, Tool};
use std::path::PathBuf;
use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, ModifiersState, NamedKey};

const ZOOM_PER_NOTCH: f32 = 1.2;
/// A touchpad scrolls by pixels.
const PIXELS_PER_NOTCH: f32 = 50.0;
const PIXELS_PER_ARROW: f32 = 40.0;

/// Distances are in physical pixels, right and down.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Pan([f32; 2]),
    Orbit([f32; 2]),
    /// By a factor, about a pixel or else the middle.
    Zoom(f32, Option<[f32; 2]>),
    ResetView,
    NextColoring,
    ToggleTrails,
    Switch(Switch),
    /// Stops inspecting the selected agent.
    Deselect,
    /// Closes the help, or deselects, or else quits.
    Escape,
    TogglePause,
    Step,
    /// By a factor.
    Faster(f64),
    Restart,
    Use(Tool),
    /// A left-button drag with the current tool. `Select` gets only the finished drag; until then
    /// the pointer moves the view.
    Drag(Drag),
    /// The panel has changed the document.
    Edited {
        finished: bool,
    },
    Undo,
    OpenBundled(&'static str),
    OpenFile(PathBuf),
    /// This many places further in the list of bundled scenes.
    NextScene(isize),
    Save,
    SaveAs,
    SaveTo {
        path: PathBuf,
        confirmed: bool,
    },
    Screenshot,
    TogglePanel,
    ToggleHelp,
    Quit,
}

/// What the meaning of an event depends on.
#[derive(Clone, Copy, Default)]
pub(super) struct InputContext {
    pub volume: bool,
    pub tool: Tool,
    pub over_gui: bool,
    pub typing: bool,
}

#[derive(Default)]
pub(super) struct Input {
    context: InputContext,
    pointer: Option<[f32; 2]>,
    held: Option<MouseButton>,
    /// Where the left button went down, if the press uses a tool.
    pressed_at: Option<[f32; 2]>,
    modifiers: ModifiersState,
}

impl Input {
    pub fn pointer(&self) -> Option<[f32; 2]> {
        self.pointer
    }

    pub fn translate(&mut self, event: &WindowEvent, context: InputContext) -> Option<Action> {
        self.context = context;
        match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() && !context.typing =>
            {
                return self.key(event.logical_key.as_ref(), event.repeat);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let [x, y]: [f32; 2] = position.into();
                let [last_x, last_y] = self.pointer.replace([x, y])?;
                let button = self.held?;
                return self.use_tool(false).or(Some(self.drag([x - last_x, y - last_y], button)));
            }
            WindowEvent::MouseWheel { .. }
            | WindowEvent::PinchGesture { .. }
            | WindowEvent::MouseInput { state: ElementState::Pressed, .. }
                if context.over_gui => {}
            WindowEvent::MouseWheel { delta, .. } => {
                let notches = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => lines,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / PIXELS_PER_NOTCH,
                };
                return Some(Action::Zoom(ZOOM_PER_NOTCH.powf(notches), self.pointer));
            }
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => {
                return Some(Action::Zoom(delta.exp() as f32, self.pointer));
            }
            WindowEvent::MouseInput { state: ElementState::Pressed, button, .. } => {
                let is_tool = button == MouseButton::Left && !self.modifiers.shift_key();
                (self.held, self.pressed_at) = (Some(button), self.pointer.filter(|_| is_tool));
                return self.use_tool(false);
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            // Without the focus, the release will go to another window.
            WindowEvent::MouseInput { .. } | WindowEvent::Focused(false) => {
                let action = self.use_tool(true);
                (self.held, self.pressed_at) = (None, None);
                return action;
            }
            _ => {}
        }
        None
    }

    fn use_tool(&self, finished: bool) -> Option<Action> {
        let drag = Drag { from: self.pressed_at?, to: self.pointer?, finished };
        (finished || self.context.tool != Tool::Select).then_some(Action::Drag(drag))
    }

    fn drag(&self, by: [f32; 2], button: MouseButton) -> Action {
        let orbits =
            self.context.volume && button == MouseButton::Left && !self.modifiers.shift_key();
        if orbits { Action::Orbit(by) } else { Action::Pan(by) }
    }

    fn key(&self, key: Key<&str>, repeat: bool) -> Option<Action> {
        let arrow = |by: [f32; 2]| self.drag(by.map(|by| by * PIXELS_PER_ARROW), MouseButton::Left);
        let command = self.modifiers.control_key() || self.modifiers.super_key();
        Some(match key {
            Key::Character("s" | "S") if command && self.modifiers.shift_key() => Action::SaveAs,
            Key::Character("s" | "S") if command => Action::Save,
            Key::Character("z" | "Z") if command => Action::Undo,
            _ if command => return None,
            Key::Character("s" | "S") | Key::Named(NamedKey::F12) if !repeat => Action::Screenshot,
            Key::Character("h" | "H" | "?") | Key::Named(NamedKey::F1) if !repeat => {
                Action::ToggleHelp
            }
            Key::Character("p" | "P") if !repeat => Action::TogglePanel,
            Key::Character("1") => Action::Use(Tool::Select),
            Key::Character("2") => Action::Use(Tool::Marker),
            Key::Character("3") => Action::Use(Tool::Obstacle),
            Key::Character("4") => Action::Use(Tool::Goal),
            Key::Character("[") => Action::Faster(0.5),
            Key::Character("]") => Action::Faster(2.0),
            Key::Named(NamedKey::Backspace) if !repeat => Action::Restart,
            Key::Named(NamedKey::PageUp) if !repeat => Action::NextScene(-1),
            Key::Named(NamedKey::PageDown) if !repeat => Action::NextScene(1),
            Key::Named(NamedKey::Space) if !repeat => Action::TogglePause,
            Key::Character("." | "n" | "N") => Action::Step,
            Key::Character("c" | "C") if !repeat => Action::NextColoring,
            Key::Character("t" | "T") if !repeat => Action::ToggleTrails,
            Key::Character("f" | "F") if !repeat => Action::Switch(Switch::Follow),
            Key::Character("d" | "D") if !repeat => Action::Switch(Switch::Density),
            Key::Character("o" | "O") if !repeat => Action::Switch(Switch::RouteField),
            Key::Character("r" | "R") | Key::Named(NamedKey::Home) => Action::ResetView,
            Key::Character("+" | "=") => Action::Zoom(ZOOM_PER_NOTCH, None),
            Key::Character("-") => Action::Zoom(ZOOM_PER_NOTCH.recip(), None),
            Key::Named(NamedKey::ArrowLeft) => arrow([1.0, 0.0]),
            Key::Named(NamedKey::ArrowRight) => arrow([-1.0, 0.0]),
            Key::Named(NamedKey::ArrowUp) => arrow([0.0, 1.0]),
            Key::Named(NamedKey::ArrowDown) => arrow([0.0, -1.0]),
            Key::Character("q" | "Q") if !repeat => Action::Quit,
            Key::Named(NamedKey::Escape) if !repeat => Action::Escape,
            _ => return None,
        })
    }
}
