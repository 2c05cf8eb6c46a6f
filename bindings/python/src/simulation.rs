//! A simulation on either back end, which Python threads take turns on.

use crate::arguments::{Ids, Numbers, Points, Starts, rows};
use crate::{errors::exception, picture, process, records, scene::Scene, snapshot::Snapshot};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::{prelude::*, types::PyDict};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use throng::{Agent, CpuSimulation, Error, Event, Simulate, Update, render::Offscreen};

/// Ctrl-C is looked for after each portion of steps, which grows until it takes this long.
const PORTION: Duration = Duration::from_millis(40);

enum Backend {
    Gpu(Box<throng::Simulation>),
    Cpu(Box<CpuSimulation>),
}

struct Running {
    backend: Backend,
    last_picture: Option<([u32; 2], Offscreen)>,
    /// Events that an interrupted call had collected.
    events: Vec<Event>,
}

impl Running {
    fn simulation(&mut self) -> &mut dyn Simulate {
        match &mut self.backend {
            Backend::Gpu(simulation) => &mut **simulation,
            Backend::Cpu(simulation) => &mut **simulation,
        }
    }

    fn step(&mut self, steps: u64, collect_events: bool) -> Result<(), Error> {
        if collect_events {
            let events = self.simulation().step_with_events(steps)?;
            self.events.extend(events);
            return Ok(());
        }
        match (&mut self.backend, &mut self.last_picture) {
            (Backend::Gpu(simulation), Some((_, last))) => last.renderer.step(simulation, steps),
            _ => self.simulation().step(steps),
        }
    }
}

#[pyclass(frozen, module = "throng_sim._native")]
pub struct Simulation {
    running: Mutex<Running>,
    /// `None` on the CPU.
    #[pyo3(get)]
    adapter: Option<String>,
}

impl Simulation {
    /// The lock is taken without the GIL, or two threads could each hold what the other waits for.
    fn with<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut Running) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let locked = || {
            if self.adapter.is_some() {
                process::require_unforked()?;
            }
            let broken = |_| Error::Device("an earlier call left this simulation broken".into());
            let running = &mut *self.running.lock().map_err(broken)?;
            process::on_threads(|| work(running))
        };
        py.detach(locked).map_err(exception)
    }

    fn call<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut dyn Simulate) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.with(py, |running| work(running.simulation()))
    }
}

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python, scene: &Scene, on_gpu: bool, adapter: Option<&str>) -> PyResult<Self> {
        process::without_gil(py, || {
            let gpu = on_gpu.then(|| process::gpu(adapter)).transpose()?;
            let backend = match &gpu {
                Some(gpu) => Backend::Gpu(throng::Simulation::new(gpu, &scene.0)?.into()),
                None => Backend::Cpu(CpuSimulation::new(&scene.0)?.into()),
            };
            let adapter = gpu.map(|gpu| {
                let info = gpu.device().adapter_info();
                let software = if gpu.is_software() { ", a software driver" } else { "" };
                format!("{} ({}{software})", info.name, info.backend)
            });
            let running = Running { backend, last_picture: None, events: Vec::new() };
            Ok(Self { running: Mutex::new(running), adapter })
        })
    }

    fn step(&self, py: Python, steps: u64, collect_events: bool) -> PyResult<()> {
        let (mut left, mut portion) = (steps, 1);
        while left > 0 {
            let (started, now) = (Instant::now(), portion.min(left));
            self.with(py, |running| running.step(now, collect_events))?;
            left -= now;
            portion = if started.elapsed() < PORTION { now * 2 } else { now.div_ceil(2) };
            py.check_signals()?;
        }
        Ok(())
    }

    fn steps_done(&self, py: Python) -> PyResult<u64> {
        self.call(py, |simulation| Ok(simulation.steps_done()))
    }

    fn agents<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (step, groups, agents) = self.call(py, |simulation| {
            let groups = Vec::from_iter(simulation.scene().group.iter().map(|it| it.name.clone()));
            Ok((simulation.steps_done(), groups, simulation.agents()?))
        })?;
        records::agents(py, step, &groups, &agents)
    }

    fn attributes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        records::attributes(py, &self.call(py, |simulation| simulation.attributes())?)
    }

    fn projectiles<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        records::projectiles(py, &self.call(py, |simulation| simulation.projectiles())?)
    }

    fn take_events<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let events = self.with(py, |running| {
            let waiting = running.simulation().take_events()?;
            running.events.extend(waiting);
            Ok(std::mem::take(&mut running.events))
        })?;
        records::events(py, &events)
    }

    fn counters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (counters, dict) =
            (self.call(py, |simulation| simulation.counters())?, PyDict::new(py));
        macro_rules! copy {
            ($($name:ident)*) => { $(dict.set_item(stringify!($name), counters.$name)?;)* };
        }
        copy!(arrived unreachable stuck wall_contacts blocked_spawns blocked_shots dropped_events);
        copy!(capped_searches worst_overlap candidates_per_agent);
        Ok(dict)
    }

    fn picture<'py>(&self, py: Python<'py>, size: [u32; 2]) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let rgb = self.with(py, |running| match &running.backend {
            Backend::Gpu(simulation) => {
                picture::of_gpu(simulation, size, &mut running.last_picture)
            }
            Backend::Cpu(simulation) => picture::of_cpu(simulation, size),
        })?;
        Ok(rgb.into_pyarray(py))
    }

    fn snapshot(&self, py: Python) -> PyResult<Snapshot> {
        self.call(py, |simulation| simulation.snapshot()).map(Snapshot)
    }

    fn resume(&self, py: Python, snapshot: &Snapshot) -> PyResult<()> {
        self.with(py, |running| {
            running.simulation().resume(&snapshot.0)?;
            (running.last_picture, running.events) = (None, Vec::new());
            Ok(())
        })
    }

    fn scene(&self, py: Python) -> PyResult<Scene> {
        self.call(py, |simulation| Ok(Scene(simulation.scene().clone())))
    }

    /// False if the change needs a restart, as for `set`.
    fn update(&self, py: Python, scene: &Scene) -> PyResult<bool> {
        self.call(py, |simulation| Ok(simulation.update(&scene.0)? == Update::Live))
    }

    fn set(&self, py: Python, setting: &str) -> PyResult<bool> {
        self.call(py, |simulation| Ok(simulation.set(setting)? == Update::Live))
    }

    fn markers(&self, py: Python) -> PyResult<Vec<(String, [f32; 3])>> {
        let owned = |(name, place): (&str, _)| (name.to_owned(), place);
        self.call(py, |simulation| Ok(simulation.markers().into_iter().map(owned).collect()))
    }

    fn set_marker(&self, py: Python, name: &str, place: [f32; 3]) -> PyResult<()> {
        self.call(py, |simulation| simulation.set_marker(name, place))
    }

    fn set_goals(&self, py: Python, ids: Ids, goals: Points) -> PyResult<()> {
        let goals = Vec::from_iter(ids.to_vec()?.into_iter().zip(rows(&goals)?.iter().copied()));
        self.call(py, |simulation| simulation.set_goals(&goals))
    }

    fn set_attribute(&self, py: Python, name: &str, ids: Ids, values: Numbers) -> PyResult<()> {
        let values = Vec::from_iter(ids.to_vec()?.into_iter().zip(values.to_vec()?));
        self.call(py, |simulation| simulation.set_attribute(name, &values))
    }

    fn set_agents(&self, py: Python, ids: Ids, starts: Starts) -> PyResult<()> {
        let agents =
            Vec::from_iter(ids.to_vec()?.into_iter().zip(starts.to_vec()?).map(|(id, start)| {
                let mut agent = Agent::new(id, start.position.0, start.velocity.0);
                agent.orientation = start.orientation.unwrap_or(agent.orientation);
                agent
            }));
        self.call(py, |simulation| simulation.set_agents(&agents))
    }

    /// The first id and the one after the last.
    fn spawn(&self, py: Python, group: &str, starts: Starts) -> PyResult<(u32, u32)> {
        let starts = starts.to_vec()?;
        let ids = self.call(py, |simulation| simulation.spawn(group, &starts))?;
        Ok((ids.start, ids.end))
    }

    fn remove(&self, py: Python, ids: Ids) -> PyResult<()> {
        let ids = ids.to_vec()?;
        self.call(py, |simulation| simulation.remove(&ids))
    }
}
