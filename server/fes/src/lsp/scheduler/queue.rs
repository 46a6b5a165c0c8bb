//! Whose turn it is. The rules are also in docs/architecture.md.

use super::{DocumentId, Kind, Stop, Work};
use std::cmp::Reverse;
use tokio::sync::oneshot;

/// So that a slow request holds up neither the next one nor another document's.
const REQUESTS_PER_DOCUMENT: usize = 4;
/// So many documents keep their rank after their last use. An editor shows a few at once.
const RECENT_DOCUMENTS: usize = 8;

pub(super) struct Ticket {
    pub(super) number: u64,
    pub(super) turn: oneshot::Receiver<()>,
    pub(super) stop: Stop,
}

struct Entry {
    number: u64,
    work: Work,
    stop: Stop,
}

pub(super) struct Queue {
    cores: usize,
    memory: usize,
    /// The last one is the document in use.
    recent: Vec<DocumentId>,
    waiting: Vec<(Entry, oneshot::Sender<()>)>,
    running: Vec<Entry>,
    tickets: u64,
}

fn gives_way(work: &Work) -> bool {
    matches!(work.kind, Kind::Attempt | Kind::Background)
}

impl Queue {
    pub(super) fn new(cores: usize, memory: usize) -> Queue {
        Queue { cores, memory, recent: Vec::new(), waiting: Vec::new(), running: Vec::new(), tickets: 0 }
    }

    pub(super) fn add(&mut self, work: Work) -> Ticket {
        self.tickets += 1;
        let (number, stop, (start, turn)) = (self.tickets, Stop::default(), oneshot::channel());
        self.waiting.push((Entry { number, work, stop: stop.clone() }, start));
        self.dispatch();
        Ticket { number, turn, stop }
    }

    /// For work that has ended, or that is no longer wanted and has not begun.
    pub(super) fn remove(&mut self, number: u64) {
        self.waiting.retain(|(entry, _)| entry.number != number);
        self.running.retain(|entry| entry.number != number);
        self.dispatch();
    }

    pub(super) fn set_memory(&mut self, memory: usize) {
        self.memory = memory;
        self.dispatch();
    }

    pub(super) fn put_first(&mut self, document: DocumentId) {
        if self.recent.last() == Some(&document) {
            return;
        }
        self.recent.retain(|&other| other != document);
        self.recent.push(document);
        if self.recent.len() > RECENT_DOCUMENTS {
            self.recent.remove(0);
        }
        self.dispatch();
    }

    pub(super) fn has_waiting_command(&self) -> bool {
        self.waiting.iter().any(|(entry, _)| matches!(entry.work.kind, Kind::Command | Kind::Attempt))
    }

    pub(super) fn has_room(&self, work: &Work) -> bool {
        let is_free = |is_rival: fn(&Work) -> bool| !self.running().any(is_rival);
        match work.kind {
            Kind::Request => self.has_thread(work, REQUESTS_PER_DOCUMENT, self.cores + REQUESTS_PER_DOCUMENT),
            Kind::Check => self.has_thread(work, 1, self.cores),
            Kind::Command => is_free(|other| other.kind == Kind::Command) || self.fits(work),
            Kind::Attempt | Kind::Background if self.urgency(work) > 0 => is_free(gives_way) || self.fits(work),
            Kind::Attempt | Kind::Background => self.running.is_empty() || self.fits(work),
        }
    }

    fn running(&self) -> impl Iterator<Item = &Work> + Clone {
        self.running.iter().map(|entry| &entry.work)
    }

    fn is_in_use(&self, work: &Work) -> bool {
        self.recent.last() == Some(&work.document)
    }

    /// Only work of the same kind counts, and the other documents cannot take the share of the one in use.
    fn has_thread(&self, work: &Work, per_document: usize, in_all: usize) -> bool {
        let rivals = self.running().filter(|other| other.kind == work.kind);
        let own = rivals.clone().filter(|other| other.document == work.document).count();
        let reserve = if self.is_in_use(work) { per_document } else { 0 };
        own < per_document && rivals.count() < in_all + reserve
    }

    /// Whether it stays within the memory beside all that runs, and leaves a core for requests.
    fn fits(&self, work: &Work) -> bool {
        let all = self.running().chain([work]);
        let memory = all.clone().map(|work| work.memory).fold(0, usize::saturating_add);
        memory <= self.memory && all.map(|work| work.cores).sum::<usize>() < self.cores
    }

    /// Above zero if the user waits for it.
    fn urgency(&self, work: &Work) -> u8 {
        2 * u8::from(self.is_in_use(work)) + u8::from(work.kind != Kind::Background)
    }

    /// The greatest goes first.
    fn rank(&self, entry: &Entry) -> impl Ord + use<> {
        let recency = self.recent.iter().position(|&document| document == entry.work.document);
        (self.urgency(&entry.work), recency, Reverse(entry.number))
    }

    fn dispatch(&mut self) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_cached_key(|(entry, _)| Reverse(self.rank(entry)));
        // The room that is made for a job must not go to a smaller one behind it.
        let mut is_job_waiting = false;
        for (entry, start) in waiting {
            let work = entry.work;
            if gives_way(&work) && is_job_waiting {
                self.waiting.push((entry, start));
            } else if self.has_room(&work) {
                if work.kind == Kind::Command && !self.fits(&work) {
                    self.displace_jobs();
                }
                let _ = start.send(());
                self.running.push(entry);
            } else {
                if gives_way(&work) {
                    is_job_waiting = true;
                    self.make_room(&work);
                }
                self.waiting.push((entry, start));
            }
        }
    }

    /// Stops the last of the jobs that are less urgent. Its end leads here again if that was not enough.
    fn make_room(&self, work: &Work) {
        let yields = |entry: &&Entry| gives_way(&entry.work) && self.urgency(&entry.work) < self.urgency(work);
        if let Some(last) = self.running.iter().filter(yields).min_by_key(|entry| self.rank(entry)) {
            last.stop.set();
        }
    }

    /// A command does not wait for the jobs that it displaces. The first of those that the user waits for goes on.
    fn displace_jobs(&self) {
        let jobs = self.running.iter().filter(|entry| gives_way(&entry.work));
        let urgent = jobs.clone().filter(|entry| self.urgency(&entry.work) > 0);
        let spared = urgent.max_by_key(|entry| self.rank(entry)).map(|entry| entry.number);
        jobs.filter(|entry| Some(entry.number) != spared).for_each(|entry| entry.stop.set());
    }
}
