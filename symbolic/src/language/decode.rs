//! Bytes to text, for files as editors on any system save them.

use crate::{Diagnostic, limits};

/// Windows-1252 differs from Latin-1 only in the bytes 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8, UTF-16 or Windows-1252, drops a byte-order mark and makes every line end `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_long());
    }
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        // Without a mark, UTF-16 shows in the high bytes of its ASCII characters.
        _ if zeros(1) > bytes.len() / 4 => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) > bytes.len() / 4 => utf16(bytes, u16::from_be_bytes),
        _ => Some(single_bytes(bytes)),
    };
    match text {
        Some(text) if !text.contains('\0') => {
            Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
        }
        _ => Err(Diagnostic::new(0..0, "this is not a text file")
            .help("save it as plain text, preferably UTF-8")),
    }
}

pub(super) fn too_long() -> Diagnostic {
    Diagnostic::new(0..0, format!("the text is over the limit of {} MiB", limits::FILE_BYTES >> 20))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// A file edited on two systems may hold both encodings, even on one line.
fn single_bytes(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or('\u{fffd}'),
        _ => char::from(byte),
    };
    // Windows-1252 can be valid UTF-8 by chance: `×` and a hard space would be a Hebrew letter.
    let is_meant = |c| matches!(c, '\0'..='\u{7f}' | '\u{a0}'..='ſ' | 'ˆ' | 'Ͱ'..='ӿ' | 'ᴀ'..);
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let is_utf8 = std::str::from_utf8(line).is_ok();
        for chunk in line.utf8_chunks() {
            for c in chunk.valid().chars() {
                match is_utf8 || is_meant(c) {
                    true => text.push(c),
                    false => text.extend(c.encode_utf8(&mut [0; 4]).as_bytes().iter().map(legacy)),
                }
            }
            text.extend(chunk.invalid().iter().map(legacy));
        }
    }
    text
}
