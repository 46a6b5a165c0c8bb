use super::queue::{Queue, Ticket};
use super::{DocumentId, Kind, Work};

const MEMORY: usize = 1000;

fn job(document: u64, kind: Kind, memory: usize) -> Work {
    Work { memory, ..Work::light(DocumentId(document), kind) }
}

fn has_turn(ticket: &Ticket) -> bool {
    !ticket.turn.is_empty()
}

/// One piece of work for each of 200 documents.
fn crowd(queue: &mut Queue, kind: Kind, memory: usize) -> Vec<Ticket> {
    (0..200).map(|document| queue.add(job(document, kind, memory))).collect()
}

fn started(tickets: &[Ticket]) -> usize {
    tickets.iter().filter(|ticket| has_turn(ticket)).count()
}

#[test]
fn background_jobs_leave_a_core_and_share_the_memory() {
    for (cores, memory, expected) in [(8, 10, 7), (8, 300, 3), (2, 10, 1), (1, 10, 1), (8, 2 * MEMORY, 1)] {
        assert_eq!(started(&crowd(&mut Queue::new(cores, MEMORY), Kind::Background, memory)), expected);
    }
}

#[test]
fn no_job_or_check_holds_up_a_request() {
    let mut queue = Queue::new(2, MEMORY);
    for kind in [Kind::Background, Kind::Attempt, Kind::Command, Kind::Check] {
        crowd(&mut queue, kind, MEMORY);
    }
    assert!(has_turn(&queue.add(job(0, Kind::Request, 0))));
}

#[test]
fn other_documents_hold_up_nothing_short_of_the_one_in_use() {
    let mut queue = Queue::new(2, MEMORY);
    crowd(&mut queue, Kind::Command, MEMORY);
    assert_eq!(started(&crowd(&mut queue, Kind::Check, 0)), 2);
    assert_eq!(started(&crowd(&mut queue, Kind::Request, 0)), 6);
    let own = [Kind::Request, Kind::Check, Kind::Background].map(|kind| queue.add(job(500, kind, 0)));
    assert_eq!(started(&own), 0);
    queue.put_first(DocumentId(500));
    assert_eq!(started(&own), 3);
}

#[test]
fn one_document_cannot_take_every_thread() {
    let mut queue = Queue::new(2, MEMORY);
    queue.put_first(DocumentId(0));
    for kind in [Kind::Request, Kind::Check] {
        let _slow: Vec<Ticket> = (0..50).map(|_| queue.add(job(0, kind, 0))).collect();
        assert!(has_turn(&queue.add(job(1, kind, 0))));
    }
}

#[test]
fn one_job_gives_way_to_the_document_in_use_which_waits_for_its_end() {
    let mut queue = Queue::new(4, MEMORY);
    let tickets = crowd(&mut queue, Kind::Background, 10);
    queue.put_first(DocumentId(150));
    let stopped: Vec<&Ticket> = tickets.iter().filter(|ticket| ticket.stop.is_set()).collect();
    assert!(stopped.len() == 1 && !has_turn(&tickets[150]));
    queue.remove(stopped[0].number);
    assert!(has_turn(&tickets[150]) && !has_turn(&tickets[3]));
}

#[test]
fn commands_take_turns_and_displace_all_jobs_but_one() {
    let mut queue = Queue::new(16, MEMORY);
    queue.put_first(DocumentId(1));
    let jobs = [0, 1, 2].map(|document| queue.add(job(document, Kind::Background, 10)));
    let commands = crowd(&mut queue, Kind::Command, MEMORY);
    assert_eq!(jobs.each_ref().map(|ticket| ticket.stop.is_set()), [true, false, true]);
    assert!(started(&commands) == 1 && queue.has_waiting_command());
    queue.put_first(DocumentId(70));
    queue.remove(commands[0].number);
    assert!(has_turn(&commands[70]) && !has_turn(&commands[1]));
}

#[test]
fn random_work_stays_within_the_machine_and_all_gets_its_turn() {
    const SHORT_JOB: usize = 300;
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let cores = random.usize(1..10);
        let (mut queue, mut open) = (Queue::new(cores, MEMORY), Vec::<(Work, Ticket)>::new());
        for step in 0.. {
            let document = random.u64(..12);
            match random.u8(..8) {
                0 => queue.put_first(DocumentId(document)),
                1..5 if step < 200 => {
                    let work = match random.u8(..5) {
                        0 => job(document, Kind::Request, 0),
                        1 => job(document, Kind::Check, 0),
                        2 => job(document, Kind::Command, random.usize(..=MEMORY)),
                        3 => job(document, Kind::Attempt, random.usize(..=SHORT_JOB)),
                        _ => job(document, Kind::Background, random.usize(..=SHORT_JOB)),
                    };
                    open.push((work, queue.add(work)));
                }
                _ if open.is_empty() && step >= 200 => break,
                _ if open.is_empty() => {}
                _ => queue.remove(open.swap_remove(random.usize(..open.len())).1.number),
            }
            assert!(open.is_empty() || open.iter().any(|(_, ticket)| has_turn(ticket)), "seed {seed}: nothing runs");
            let running = open.iter().filter(|(_, ticket)| has_turn(ticket) && !ticket.stop.is_set());
            let jobs = running.map(|(work, _)| work).filter(|work| !matches!(work.kind, Kind::Request | Kind::Check));
            assert!(jobs.clone().map(|work| work.memory).sum::<usize>() <= MEMORY + SHORT_JOB, "seed {seed}");
            assert!(jobs.count() <= cores.max(2), "seed {seed}");
        }
    }
}
