//! The one place where a text file becomes a string, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::{fs::File, io::Read, path::Path};

/// Reads a file of at most `limit` bytes. An error is a whole message that names the file.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let failed = |error| format!("cannot read {}: {error}", path.display());
    let too_large =
        || format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20);
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > limit {
        return Err(too_large());
    }
    // A pipe or a device has no length to check first.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in `\n`.
pub(crate) fn read(path: &Path, limit: u64) -> Result<String, String> {
    decoded(path, &read_bytes(path, limit)?)
}

/// As [`read`], for the bytes of a file that has been read.
pub(crate) fn decoded(path: &Path, bytes: &[u8]) -> Result<String, String> {
    decode(bytes).map_err(|line| {
        format!("{}:{line}: not UTF-8 or UTF-16 text; save the file as UTF-8", path.display())
    })
}

/// The text, or the line of the first byte that is not text.
fn decode(bytes: &[u8]) -> Result<String, usize> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if damaged {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err(before.matches('\n').count() + 1);
    }
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}
