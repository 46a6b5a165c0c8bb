//! Spreads the first check of a large file over two cores.
//!
//! Two threads take the items or the pages in turn, and salsa keeps what each
//! has found. Later checks have little to do, and take one thread.

use crate::formats::equations::db::{Database, Db, pages};
use crate::formats::equations::queries::check::item_check;
use crate::formats::equations::queries::lower::lower;
use crate::formats::equations::queries::page_check::page_check;
use crate::formats::equations::queries::pages::page_items;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) fn share_first_check(database: &Database) {
    if !database.awaits_first_check.swap(false, Ordering::Relaxed) {
        return;
    }
    let db: &Db = database;
    // A file of few items is shared item by item, since some may be huge.
    if let [_] | [_, _] = pages(db) {
        let mut sources: Vec<_> = pages(db).iter().flat_map(|page| page.sources(db)).copied().collect();
        sources.sort_by_key(|source| std::cmp::Reverse(source.text(db).len()));
        on_two_cores(database, sources.len(), |db, index| _ = lower(db, sources[index]));
        return on_two_cores(database, sources.len(), |db, index| _ = item_check(db, sources[index]));
    }
    on_two_cores(database, pages(db).len(), |db, index| _ = page_items(db, pages(db)[index]));
    on_two_cores(database, pages(db).len(), |db, index| _ = page_check(db, pages(db)[index]));
}

fn on_two_cores(database: &Database, jobs: usize, job: impl Fn(&Db, usize) + Sync) {
    let next = AtomicUsize::new(0);
    let work = |db: &Db| {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < jobs)
            .for_each(|index| job(db, index))
    };
    std::thread::scope(|scope| {
        let (copy, work) = (database.clone(), &work);
        let helper =
            std::thread::Builder::new().stack_size(fes_syntax::STACK_SIZE).spawn_scoped(scope, move || work(&copy));
        work(database);
        // Without a second thread this one has done it all. If that was cancelled, so is this one.
        if let Ok(Err(unwound)) = helper.map(|helper| helper.join()) {
            std::panic::resume_unwind(unwound);
        }
    });
}
