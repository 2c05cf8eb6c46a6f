//! Ending tidily when told to stop.

use crate::{failure::notice, output};
use std::{sync::mpsc, thread, time::Duration};

/// A reader that has stalled must not keep the program from ending.
const WAIT_FOR_A_ROW: Duration = Duration::from_millis(500);

/// Installs the handlers. A failure is ignored, since it only means that a signal leaves drafts.
pub fn handle() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGTERM, SIGXFSZ};
        // With SIGXFSZ caught, a write past `ulimit -f` fails like one to a full disk.
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGXFSZ]) {
            thread::spawn(move || {
                signals.forever().find(|&it| it == SIGTERM).map(|_| stop("terminated"))
            });
        }
    }
    let _ = ctrlc::set_handler(|| stop("interrupted"));
}

fn stop(how: &str) {
    let _no_more_files = output::remove_drafts();
    let (sender, held) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        let _no_more_rows = std::io::stdout().lock();
        let _ = sender.send(());
        loop {
            thread::park();
        }
    });
    let _ = held.recv_timeout(WAIT_FOR_A_ROW);
    notice(format_args!("\nerror: {how}; no unfinished file was kept"));
    // An ordinary exit would tear the driver down under the threads that still use it, and crash.
    signal_hook::low_level::exit(1);
}
