//! What keys and the pointer mean.

use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey};

const ZOOM_PER_NOTCH: f32 = 1.2;
/// A touchpad scrolls by pixels.
const PIXELS_PER_NOTCH: f32 = 50.0;
const PIXELS_PER_ARROW: f32 = 40.0;

/// Distances are in physical pixels, right and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Pan([f32; 2]),
    Orbit([f32; 2]),
    /// By a factor, about a pixel or else the middle.
    Zoom(f32, Option<[f32; 2]>),
    ResetView,
    NextColoring,
    ToggleTrails,
    TogglePause,
    Step,
    Quit,
}

pub(super) struct Input {
    volume: bool,
    pointer: Option<[f32; 2]>,
    held: Option<MouseButton>,
    shift: bool,
}

impl Input {
    pub fn new(volume: bool) -> Self {
        Self { volume, pointer: None, held: None, shift: false }
    }

    pub fn translate(&mut self, event: &WindowEvent) -> Option<Action> {
        match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                return self.key(event.logical_key.as_ref(), event.repeat);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let [x, y]: [f32; 2] = position.into();
                let [last_x, last_y] = self.pointer.replace([x, y])?;
                return Some(self.drag([x - last_x, y - last_y], self.held?));
            }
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
            WindowEvent::MouseInput { state, button, .. } => {
                self.held = (state == ElementState::Pressed).then_some(button);
            }
            WindowEvent::ModifiersChanged(modifiers) => self.shift = modifiers.state().shift_key(),
            // The release will go to another window.
            WindowEvent::Focused(false) => self.held = None,
            _ => {}
        }
        None
    }

    fn drag(&self, by: [f32; 2], button: MouseButton) -> Action {
        let orbits = self.volume && button == MouseButton::Left && !self.shift;
        if orbits { Action::Orbit(by) } else { Action::Pan(by) }
    }

    fn key(&self, key: Key<&str>, repeat: bool) -> Option<Action> {
        let arrow = |by: [f32; 2]| self.drag(by.map(|by| by * PIXELS_PER_ARROW), MouseButton::Left);
        Some(match key {
            Key::Named(NamedKey::Space) if !repeat => Action::TogglePause,
            Key::Character("." | "n" | "N") => Action::Step,
            Key::Character("c" | "C") if !repeat => Action::NextColoring,
            Key::Character("t" | "T") if !repeat => Action::ToggleTrails,
            Key::Character("r" | "R") | Key::Named(NamedKey::Home) => Action::ResetView,
            Key::Character("+" | "=") => Action::Zoom(ZOOM_PER_NOTCH, None),
            Key::Character("-") => Action::Zoom(ZOOM_PER_NOTCH.recip(), None),
            Key::Named(NamedKey::ArrowLeft) => arrow([1.0, 0.0]),
            Key::Named(NamedKey::ArrowRight) => arrow([-1.0, 0.0]),
            Key::Named(NamedKey::ArrowUp) => arrow([0.0, 1.0]),
            Key::Named(NamedKey::ArrowDown) => arrow([0.0, -1.0]),
            Key::Character("q" | "Q") | Key::Named(NamedKey::Escape) => Action::Quit,
            _ => return None,
        })
    }
}
