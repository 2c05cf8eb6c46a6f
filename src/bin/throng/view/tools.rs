//! What the left button does to the scene.

use super::{editing, framing::Framing, session::Session};
use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke};
use glam::{Vec2, Vec3};
use toml_edit::{Array, InlineTable, Value};

/// A shorter drag, in pixels, is a click.
pub(super) const CLICK: f32 = 4.0;
/// A click makes an obstacle of this share of the picture's height in radius.
const CLICKED_RADIUS: f32 = 0.04;
const WALL_THICKNESS: f32 = 0.01;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Tool {
    #[default]
    Select,
    Marker,
    Obstacle,
    Goal,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Shape {
    #[default]
    Round,
    Box,
    Wall,
}

/// A drag of the left button, in physical pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Drag {
    pub from: [f32; 2],
    pub to: [f32; 2],
    pub finished: bool,
}

#[derive(Default)]
pub(super) struct Tools {
    pub tool: Tool,
    pub shape: Shape,
    /// Whose goals are set; everyone's if absent.
    pub group: Option<usize>,
    drag: Option<Drag>,
    /// The marker being dragged.
    held: Option<String>,
    goal: Option<[f32; 3]>,
}

impl Tools {
    /// Forgets what belonged to a simulation that is gone.
    pub fn restarted(&mut self, session: &Session) {
        self.group.take_if(|group| *group >= session.scene.group.len());
        (self.goal, self.held, self.drag) = (None, None, None);
    }

    /// An error is for the user, and leaves the document as it was.
    pub fn drag(
        &mut self,
        drag: Drag,
        framing: &Framing,
        session: &mut Session,
    ) -> Result<(), String> {
        self.drag = (!drag.finished).then_some(drag);
        let point = framing.point_at(drag.to, &session.scene);
        match self.tool {
            Tool::Marker => self.move_marker(drag, point, framing, session),
            Tool::Obstacle if drag.finished => {
                let obstacle = self.obstacle(drag, framing, session);
                editing::append(&mut session.document.toml, "obstacle", obstacle);
                session.commit_or_revert().map_err(|error| error.to_string())
            }
            Tool::Goal if drag.finished => {
                self.set_goals(point, session).map_err(|error| error.to_string())
            }
            _ => Ok(()),
        }
    }

    fn move_marker(
        &mut self,
        drag: Drag,
        point: [f32; 3],
        framing: &Framing,
        session: &mut Session,
    ) -> Result<(), String> {
        let distance = |at| {
            framing.pixel_of(at).map_or(f32::MAX, |at| Vec2::from(at).distance(drag.from.into()))
        };
        let nearest = || {
            let markers = markers(session).into_iter();
            Some(markers.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?.0)
        };
        let name = self.held.take().or_else(nearest).ok_or("This scene has no markers.")?;
        session.simulation.set_marker(&name, point).map_err(|error| error.to_string())?;
        if !drag.finished {
            self.held = Some(name);
            return Ok(());
        }
        // Once there is a `[marker]` table, every marker must be in it.
        for (each, at) in markers(session) {
            if each == name || !session.scene.marker.contains_key(&each) {
                let at = editing::point(&at[..axes(session)], framing.camera.span);
                editing::put(&mut session.document.toml, &["marker", &each], at);
            }
        }
        session.commit_or_revert().map_err(|error| error.to_string())
    }

    fn obstacle(&self, drag: Drag, framing: &Framing, session: &Session) -> InlineTable {
        let [mut from, mut to] =
            [drag.from, drag.to].map(|pixel| Vec3::from(framing.point_at(pixel, &session.scene)));
        let (span, axes) = (framing.camera.span, axes(session));
        if Vec2::from(drag.from).distance(drag.to.into()) < CLICK {
            let reach = span * CLICKED_RADIUS;
            (from, to) = match self.shape {
                Shape::Round => (from, from + Vec3::X * reach),
                Shape::Box => (from - reach, from + reach),
                Shape::Wall => (from - Vec3::Y * reach, from + Vec3::Y * reach),
            };
        }
        let point = |point: Vec3| editing::point(&point.to_array()[..axes], span);
        let length = |length| editing::rounded(length, span);
        let keys: [(&str, Value); 3] = match self.shape {
            Shape::Round => [
                ("type", if axes == 3 { "sphere" } else { "circle" }.into()),
                ("center", point(from)),
                ("radius", length(from.distance(to))),
            ],
            Shape::Box => {
                [("type", "box".into()), ("min", point(from.min(to))), ("max", point(from.max(to)))]
            }
            Shape::Wall => [
                ("type", "wall".into()),
                ("points", Array::from_iter([point(from), point(to)]).into()),
                ("thickness", length(span * WALL_THICKNESS)),
            ],
        };
        InlineTable::from_iter(keys)
    }

    fn set_goals(&mut self, point: [f32; 3], session: &mut Session) -> Result<(), throng::Error> {
        let agents = session.simulation.agents()?.into_iter();
        let chosen =
            agents.filter(|agent| self.group.is_none_or(|group| agent.group as usize == group));
        session.simulation.set_goals(&chosen.map(|agent| (agent.id, point)).collect::<Vec<_>>())?;
        self.goal = Some(point);
        Ok(())
    }

    /// The names of markers, the last goal, or the outline of the obstacle being drawn.
    pub fn paint(&self, painter: &egui::Painter, framing: &Framing, session: &Session) {
        let place = |pixel: [f32; 2]| Pos2::from(pixel) / painter.pixels_per_point();
        let stroke = Stroke::new(1.5, Color32::WHITE);
        let label = |name: &str, point| {
            let Some(at) = framing.pixel_of(point).map(place) else { return };
            painter.circle_stroke(at, 9.0, stroke);
            let above = at - egui::vec2(0.0, 12.0);
            painter.text(
                above,
                Align2::CENTER_BOTTOM,
                name,
                FontId::proportional(12.0),
                stroke.color,
            );
        };
        match (self.tool, self.drag, self.goal) {
            (Tool::Marker, ..) => markers(session).iter().for_each(|(name, at)| label(name, *at)),
            (Tool::Goal, _, Some(goal)) => label("goal", goal),
            (Tool::Obstacle, Some(drag), _) => {
                let (from, to) = (place(drag.from), place(drag.to));
                let corners = Rect::from_two_pos(from, to);
                match self.shape {
                    Shape::Round => painter.circle_stroke(from, from.distance(to), stroke),
                    Shape::Box => painter.rect_stroke(corners, 0, stroke, egui::StrokeKind::Middle),
                    Shape::Wall => painter.line_segment([from, to], stroke),
                };
            }
            _ => {}
        }
    }
}

pub(super) fn markers(session: &Session) -> Vec<(String, [f32; 3])> {
    session.simulation.markers().map(|(name, at)| (name.into(), at)).collect()
}

fn axes(session: &Session) -> usize {
    if session.scene.world.is_volume() { 3 } else { 2 }
}
