//! The agent that has been clicked, and the overlays of the grid and the routes.

mod legend;
mod marks;
mod rows;

use super::tools::{CLICK, Drag};
use super::{framing::Framing, input::Action, session::Session};
use crate::failure::Failure;
use egui::{Painter, Ui};
use glam::{Vec2, Vec3};
use std::time::{Duration, Instant};
use throng::{Agent, Error, Gpu, Pending, Scene, Simulation, inspect::Inspection, render::Camera};

/// How far from an agent's body a click still picks it, in logical pixels.
const REACH: f32 = 12.0;
/// After an inspection, this many times its duration passes before the next.
const COOLDOWN: u32 = 4;
/// How long a paused window waits before it looks for an inspection that is under way.
const LEAST_WAIT: Duration = Duration::from_millis(15);
/// Following zooms in until the picture is at most this many of the agent's radii high, or this
/// many times the distance to its furthest neighbour.
const RADII_IN_VIEW: f32 = 70.0;
const NEIGHBOURHOOD_RADII_IN_VIEW: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Switch {
    Follow,
    Density,
    RouteField,
}

#[derive(Default)]
pub(super) struct Inspector {
    pub follows: bool,
    selection: Option<Selection>,
    /// Absent until the user overrules the scene's `view`.
    density: Option<bool>,
    route_field: Option<bool>,
}

struct Selection {
    inspection: Inspection,
    /// Where the agent is now, which may be some steps after the inspection.
    position: Vec3,
    cooldown_ends: Instant,
    /// The agent as it was last read, and the step at which that was.
    last_seen: (Agent, u64),
    /// A reading that is under way, and its step.
    reading: Option<(Pending<Vec<Agent>>, u64)>,
    /// The step of the last inspection that was asked for; absent if the scene has changed since.
    asked_at: Option<u64>,
    /// The next inspection, if it is under way, and its step.
    next: Option<(Pending<Option<Inspection>>, u64)>,
}

impl Selection {
    fn new(simulation: &Simulation, id: u32) -> Result<Option<Self>, Error> {
        let started = Instant::now();
        Ok(simulation.inspect(id)?.map(|it| Self::of(it, simulation.steps_done(), started)))
    }

    /// The CPU's work on the inspection, which is of `step`, began at `started`.
    fn of(inspection: Inspection, step: u64, started: Instant) -> Self {
        Self {
            position: inspection.agent.position.into(),
            cooldown_ends: Instant::now() + COOLDOWN * started.elapsed(),
            last_seen: (inspection.agent, step),
            reading: None,
            asked_at: Some(step),
            next: None,
            inspection,
        }
    }

    /// Takes up the next inspection if it is ready, and asks for one if one is due. This
    /// does not wait for the GPU. `None` if the agent has left.
    fn renewed(mut self, gpu: &Gpu, simulation: &Simulation) -> Result<Option<Self>, Error> {
        let started = Instant::now();
        if let Some((next, step)) = &self.next {
            return Ok(match next.get()? {
                Some(found) => {
                    found.map(|it| Self { asked_at: self.asked_at, ..Self::of(it, *step, started) })
                }
                None => Some(self),
            });
        }
        if self.cooldown_ends <= started && self.asked_at != Some(simulation.steps_done()) {
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            let next = simulation.request_inspection(&mut encoder, self.inspection.agent.id)?;
            gpu.queue().submit([encoder.finish()]);
            self.asked_at = Some(simulation.steps_done());
            self.next = Some((next, simulation.steps_done()));
        }
        Ok(Some(self))
    }

    /// Follows the agent between inspections without waiting for the GPU. Readings arrive a frame
    /// or two late, so the agent is taken to have gone straight on. `None` if it has left.
    fn tracked(
        mut self,
        gpu: &Gpu,
        simulation: &mut Simulation,
        dt: f32,
    ) -> Result<Option<Self>, Error> {
        if let Some((reading, step)) = &self.reading
            && let Some(agents) = reading.get()?
        {
            let Some(&agent) = agents.first() else { return Ok(None) };
            (self.last_seen, self.reading) = ((agent, *step), None);
        }
        let ((agent, seen_at), now) = (self.last_seen, simulation.steps_done());
        if self.reading.is_none() && seen_at != now {
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            self.reading = Some((simulation.request_agents_by_id(&mut encoder, &[agent.id])?, now));
            gpu.queue().submit([encoder.finish()]);
        }
        let seconds = now.saturating_sub(seen_at) as f32 * dt;
        self.position = Vec3::from(agent.position) + Vec3::from(agent.velocity) * seconds;
        Ok(Some(self))
    }
}

impl Inspector {
    pub fn has_agent(&self) -> bool {
        self.selection.is_some()
    }

    pub fn deselect(&mut self) {
        (self.selection, self.follows) = (None, false);
    }

    /// Has the selected agent inspected again, even if no step has passed.
    pub fn scene_changed(&mut self) {
        self.selection.iter_mut().for_each(|selection| selection.asked_at = None);
    }

    /// Drops the readings of a simulation that has been replaced.
    pub fn restarted(&mut self) {
        if let Some(selection) = &mut self.selection {
            (selection.reading, selection.next, selection.asked_at) = (None, None, None);
            (selection.cooldown_ends, selection.last_seen.1) = (Instant::now(), u64::MAX);
        }
    }

    /// `scale` is physical pixels to a logical one. A drag too long for a click changes nothing.
    pub fn click(
        &mut self,
        drag: Drag,
        framing: &Framing,
        scale: f32,
        simulation: &Simulation,
    ) -> Result<(), Error> {
        if Vec2::from(drag.from).distance(drag.to.into()) < CLICK {
            match framing.camera.pick(simulation, drag.to, framing.size, REACH * scale)? {
                Some(id) => self.selection = Selection::new(simulation, id)?,
                None => self.deselect(),
            }
        }
        Ok(())
    }

    /// The error says why there is nothing to switch on.
    pub fn switch(&mut self, switch: Switch, session: &mut Session) -> Result<(), Failure> {
        let Session { renderer, simulation, .. } = session;
        let (is_refused, why) = match switch {
            Switch::Follow => {
                self.follows = !self.follows && self.has_agent();
                (!self.has_agent(), "Click an agent first.")
            }
            Switch::Density => {
                let wanted = !renderer.has_density();
                renderer.set_density(simulation, wanted)?;
                self.density = Some(renderer.has_density());
                let why = "This scene has no grid: nobody in it looks at neighbours.";
                (wanted != renderer.has_density(), why)
            }
            Switch::RouteField => {
                let wanted = renderer.route_field().is_none();
                renderer.set_route_field(simulation, wanted.then(|| self.field()))?;
                self.route_field = Some(renderer.route_field().is_some());
                let why =
                    "This scene has no route field: nobody in it navigates round walls. Try city.";
                (wanted != renderer.route_field().is_some(), why)
            }
        };
        if is_refused { Err(Failure::Failed(why.into())) } else { Ok(()) }
    }

    fn field(&self) -> u32 {
        self.selection.as_ref().and_then(|selection| selection.inspection.route_field).unwrap_or(0)
    }

    /// Inspects the selected agent again and updates the overlays. Between inspections it reads
    /// only the agent's position. Returns when to ask again.
    pub fn refresh(
        &mut self,
        gpu: &Gpu,
        session: &mut Session,
    ) -> Result<Option<Instant>, Failure> {
        let Session { renderer, simulation, scene, .. } = session;
        let mut due = None;
        if let Some(selection) = self.selection.take() {
            let id = selection.inspection.agent.id;
            self.selection = match selection.renewed(gpu, simulation)? {
                Some(selection) => selection.tracked(gpu, simulation, scene.dt)?,
                None => None,
            };
            let is_behind =
                |it: &&Selection| it.next.is_some() || it.asked_at != Some(simulation.steps_done());
            let behind = self.selection.as_ref().filter(is_behind);
            due = behind.map(|it| it.cooldown_ends.max(Instant::now() + LEAST_WAIT));
            if !self.has_agent() {
                self.deselect();
                return Err(Failure::Failed(format!("Agent {id} has left the scene.")));
            }
        }
        let density = self.density.unwrap_or(scene.view.density);
        let field = self.route_field.unwrap_or(scene.view.route_field).then(|| self.field());
        (renderer.set_density(simulation, density)).inspect_err(|_| self.density = Some(false))?;
        (renderer.set_route_field(simulation, field))
            .inspect_err(|_| self.route_field = Some(false))?;
        Ok(due)
    }

    /// Brings the camera near enough to see what the agent sees.
    pub fn zoom_to_agent(&self, camera: &mut Camera) {
        if let Some(Selection { inspection, .. }) = &self.selection {
            let span = (NEIGHBOURHOOD_RADII_IN_VIEW * marks::neighbourhood_radius(inspection))
                .max(RADII_IN_VIEW * inspection.radius);
            camera.zoom(
                if span > 0.0 { (camera.span / span).max(1.0) } else { 1.0 },
                [0.5; 2],
                [1; 2],
            );
        }
    }

    /// Where the camera is to look, while it follows.
    pub fn focus(&self, scene: &Scene) -> Option<[f32; 3]> {
        let position = self.selection.as_ref().filter(|_| self.follows)?.position;
        Some(if scene.world.is_volume() { position } else { position.with_z(0.0) }.into())
    }

    pub fn paint(&self, painter: &Painter, framing: &Framing, scene: &Scene) {
        if let Some(Selection { inspection, position, .. }) = &self.selection {
            let canvas = marks::Canvas { painter, camera: &framing.camera, size: framing.size };
            let drift = position - Vec3::from(inspection.agent.position);
            canvas.draw(inspection, drift, scene.view.agent_scale);
        }
    }

    /// Draws the inspector's part of the panel.
    pub fn show(&self, ui: &mut Ui, session: &Session, actions: &mut Vec<Action>) {
        let mut checkbox = |ui: &mut Ui, mut is_on: bool, name: &str, hint: &str, switch| {
            if ui.checkbox(&mut is_on, name).on_hover_text(hint).changed() {
                actions.push(Action::Switch(switch));
            }
        };
        ui.horizontal(|ui| {
            let hint = "Agents in each square of the neighbour grid: indigo for 1, magenta for 8, \
                        orange for 64 or more (D)";
            checkbox(ui, session.renderer.has_density(), "Grid density", hint, Switch::Density);
            let hint = "The length of the way: olive at the goal, violet furthest from it (O)";
            let is_on = session.renderer.route_field().is_some();
            checkbox(ui, is_on, "Route field", hint, Switch::RouteField);
        });
        let Some(Selection { inspection, .. }) = &self.selection else { return };
        ui.separator();
        let deselects = ui.horizontal(|ui| {
            let group = session.scene.group.get(inspection.agent.group as usize);
            let name = group.map_or("", |group| &group.name);
            let buttons = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let deselects = ui.button("Let go").on_hover_text("Escape").clicked();
                checkbox(ui, self.follows, "Follow", "The camera stays on it (F)", Switch::Follow);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    let title =
                        egui::RichText::new(format!("Agent {} of {name}", inspection.agent.id));
                    ui.add(egui::Label::new(title.strong()).truncate());
                });
                deselects
            });
            buttons.inner
        });
        actions.extend(deselects.inner.then_some(Action::Deselect));
        legend::show(ui, inspection);
        ui.separator();
    }
}
