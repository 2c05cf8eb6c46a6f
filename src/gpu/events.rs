//! Reading events back.

use super::passes::common::buffers::EVENTS;
use super::passes::common::layout::EventsHeader;
use super::{Simulation, codegen::event_words};
use crate::{Error, Event, EventKind, event};

/// `words` has `each` for an event, as `shaders/shared/events.wgsl` lays them out.
pub(super) fn decode(words: &[u32], each: usize, steps_done: u64) -> Vec<Event> {
    let event = |words: &[u32]| {
        let kind = EventKind::ALL[words[1] as usize];
        Event {
            // The GPU counts steps in 32 bits.
            step: steps_done - u64::from((steps_done as u32).wrapping_sub(words[0])),
            kind,
            id: words[2],
            position: [3, 4, 5].map(|at| f32::from_bits(words[at])),
            shooter: words.get(6).copied().filter(|_| kind == EventKind::Hit),
        }
    };
    let mut events = Vec::from_iter(words.chunks(each).map(event));
    event::sort(&mut events);
    events
}

impl Simulation {
    /// Runs `steps` steps and returns the events since they were last taken. Events are read back
    /// often enough that none is dropped, unless the scene sets a small `max_events`.
    pub fn step_with_events(&mut self, steps: u64) -> Result<Vec<Event>, Error> {
        let (mut events, mut left) = (self.take_events()?, steps);
        while left > 0 {
            let portion = left.min(self.plan.steps_between_event_reads());
            self.step(portion)?;
            events.extend(self.take_events()?);
            left -= portion;
        }
        Ok(events)
    }

    /// Waits for the GPU and returns the events since they were last taken, by step and then id.
    /// Events that found the buffer full are counted in [`Counters`](crate::Counters).
    pub fn take_events(&mut self) -> Result<Vec<Event>, Error> {
        let header = self.events_header()?;
        if header.count == 0 {
            return Ok(Vec::new());
        }
        let (buffer, each) = (self.executor.buffer(EVENTS), event_words(&self.plan));
        let words: Vec<u32> = self.gpu.read_part(
            buffer,
            size_of::<EventsHeader>() as u64,
            header.count as usize * each,
        )?;
        self.gpu.write(buffer, &[0; 4])?;
        Ok(decode(&words, each, self.steps_done))
    }

    pub(super) fn events_header(&self) -> Result<EventsHeader, Error> {
        self.submit_changes()?;
        if self.plan.events_per_step == 0 {
            return Ok(EventsHeader::default());
        }
        Ok(self.gpu.read_part(self.executor.buffer(EVENTS), 0, 1)?[0])
    }
}
