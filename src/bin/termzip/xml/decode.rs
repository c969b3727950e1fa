//! From the bytes of a document to its text, in which every line ends in a line feed.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::scanner::{is_character, is_space};
use super::{Fault, prolog};

/// The XML declaration is looked for in this many bytes.
const DECLARATION_BYTES: usize = 1024;
/// The Encoding Standard reads these as Windows-1252, which would turn UTF-8 into other letters.
const ASCII_LABELS: [&str; 3] = ["ascii", "usascii", "ansix3.41968"];

/// Whether the first character other than white space is `<`, in any encoding.
pub fn looks_like_xml(bytes: &[u8]) -> bool {
    let is_blank = |&byte: &u8| is_space(byte.into()) || b"\0\xEF\xBB\xBF\xFE\xFF".contains(&byte);
    bytes.iter().find(|byte| !is_blank(byte)) == Some(&b'<')
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, Fault> {
    let (encoding, mark) = detect(&bytes)?;
    let (text, is_complete) = transcode(bytes, encoding, mark);
    let text = with_line_feeds(text);
    // A document in a wrong encoding shows it first by a character that XML does not have.
    // A pass without branches rules most out: such a character is a control code, or starts with
    // EF.
    let is_suspect = |byte: u8| (byte < b' ') & (byte != b'\t') & (byte != b'\n') | (byte == 0xEF);
    if text.bytes().fold(false, |any, byte| any | is_suspect(byte))
        && let Some((offset, found)) = text.char_indices().find(|&(_, c)| !is_character(c))
    {
        let cause = format!("XML does not allow the character U+{:04X}", found as u32);
        return Err(Fault::at_end_of(&text[..offset], cause));
    }
    if !is_complete {
        let cause = format!(
            "this is not valid {}: name the file's encoding, as in \
             `<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>`",
            encoding.name()
        );
        return Err(Fault::at_end_of(&text, cause));
    }
    Ok(text)
}

/// The encoding, and the length of the byte-order mark. A mark overrules the declaration.
fn detect(bytes: &[u8]) -> Result<(&'static Encoding, usize), Fault> {
    let refuse = |cause| Err(Fault::at_end_of("", cause));
    match bytes {
        _ if !looks_like_xml(bytes) && Encoding::for_bom(bytes).is_none() && bytes.contains(&0) => {
            refuse("this is a binary file, not XML")
        }
        [0, 0, ..] | [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => {
            refuse("UTF-32 is not supported: save the file as UTF-8")
        }
        [0, ..] => Ok((UTF_16BE, 0)),
        [_, 0, ..] => Ok((UTF_16LE, 0)),
        _ => Encoding::for_bom(bytes).map_or_else(|| Ok((declared(bytes)?, 0)), Ok),
    }
}

fn declared(bytes: &[u8]) -> Result<&'static Encoding, Fault> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let Some((offset, label)) = prolog::declared_encoding(&head) else {
        return Ok(UTF_8);
    };
    let bare = label.trim().replace(['-', '_'], "").to_ascii_lowercase();
    if ASCII_LABELS.contains(&&*bare) {
        let end = bytes.iter().position(|byte| !byte.is_ascii());
        let Some(end) = end else { return Ok(UTF_8) };
        let before = with_line_feeds(String::from_utf8_lossy(&bytes[..end]).into_owned());
        let cause = format!(
            "this is not valid {}: declare the file's real encoding, such as UTF-8",
            label.trim()
        );
        return Err(Fault::at_end_of(&before, cause));
    }
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    // The declaration could be read as ASCII, so if it says UTF-16, the file was saved again.
    let encoding = known(label).or_else(|| known(&bare));
    encoding.map(Encoding::output_encoding).ok_or_else(|| {
        let cause = format!("the encoding {label:?} is not supported: save the file as UTF-8");
        Fault::at_end_of(&head[..offset], cause)
    })
}

/// The text up to the first byte that is not in `encoding`, and whether that is all.
pub fn transcode(mut bytes: Vec<u8>, encoding: &'static Encoding, mark: usize) -> (String, bool) {
    bytes.drain(..mark);
    if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => return (text, true),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(isize::MAX as usize));
    let (result, _) = decoder.decode_to_string_without_replacement(&bytes, &mut text, true);
    (text, result == DecoderResult::InputEmpty)
}

fn with_line_feeds(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let (mut bytes, mut previous) = (text.into_bytes(), 0);
    bytes.retain_mut(|byte| {
        let ends_crlf = (std::mem::replace(&mut previous, *byte), *byte) == (b'\r', b'\n');
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !ends_crlf
    });
    String::from_utf8(bytes).expect("only ASCII was changed")
}
