//! Buffered bytes to and from the operating system, and their decoding as characters.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};

use super::replacement::Replacement;
use super::{column_after, transcript};
use crate::lisp::Value;

const BUFFER_BYTES: usize = 8192;
/// The longest encoding of a character.
const CHARACTER_BYTES: usize = 4;

/// Where a channel's bytes come from or go.
pub enum Device {
    Reader(Box<dyn Read>),
    /// A device that is handed each line as it ends, so that a long computation shows its progress.
    Writer(Box<dyn Write>),
    /// The process's error output, which is not buffered.
    Errors,
    File {
        file: File,
        readable: bool,
        writable: bool,
    },
    Closed,
}

/// How a file was opened.
pub struct Opening {
    pub pathname: Value,
    pub element_type: Value,
    /// Whether opening made the file, which an aborted stream then removes.
    pub created: bool,
    /// The file that closing puts the output in the place of.
    pub replacement: Option<Replacement>,
}

/// A device with its buffers. At most one of the buffers holds anything that is still due.
pub struct Channel {
    pub device: Device,
    pub opening: Option<Opening>,
    /// Whether each byte is a character. Otherwise the encoding is UTF-8.
    pub latin1: bool,
    pub column: usize,
    pub line: usize,
    input: Vec<u8>,
    cursor: usize,
    /// The bytes of the character that was read last, while it can be put back.
    last_width: usize,
    output: Vec<u8>,
}

impl Channel {
    pub fn new(device: Device) -> Channel {
        let (input, output) = (Vec::new(), Vec::new());
        Channel { device, opening: None, latin1: false, column: 0, line: 1, input, cursor: 0, last_width: 0, output }
    }

    pub fn is_readable(&self) -> bool {
        matches!(self.device, Device::Reader(_) | Device::File { readable: true, .. })
    }

    pub fn is_writable(&self) -> bool {
        matches!(self.device, Device::Writer(_) | Device::Errors | Device::File { writable: true, .. })
    }

    /// The bytes that can be read without asking the device.
    pub fn buffered(&self) -> &[u8] {
        &self.input[self.cursor..]
    }

    /// Whether the next read may have to wait for another process or a person.
    pub fn may_block(&self) -> bool {
        matches!(self.device, Device::Reader(_)) && self.buffered().is_empty()
    }

    /// Reads until `count` bytes are buffered, and says whether there were so many.
    fn fill(&mut self, count: usize) -> io::Result<bool> {
        while self.buffered().len() < count {
            self.flush()?;
            let spent = self.cursor.saturating_sub(CHARACTER_BYTES);
            self.input.drain(..spent);
            self.cursor -= spent;
            let mut block = [0; BUFFER_BYTES];
            let result = match &mut self.device {
                Device::Reader(reader) => reader.read(&mut block),
                Device::File { file, .. } => file.read(&mut block),
                _ => Ok(0),
            };
            match result {
                Ok(0) => return Ok(false),
                Ok(length) => self.input.extend_from_slice(&block[..length]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    pub fn read_byte(&mut self) -> io::Result<Option<u8>> {
        self.fill(1)?;
        let byte = self.buffered().first().copied();
        self.cursor += usize::from(byte.is_some());
        self.last_width = 0;
        Ok(byte)
    }

    /// The next character and its width. A byte that starts no valid UTF-8 is taken as Latin-1.
    fn decode(&mut self) -> io::Result<Option<(char, usize)>> {
        self.fill(1)?;
        let Some(&first) = self.buffered().first() else { return Ok(None) };
        let width = first.leading_ones() as usize;
        if !self.latin1 && (2..=CHARACTER_BYTES).contains(&width) && self.fill(width)? {
            let decoded = str::from_utf8(&self.buffered()[..width]).ok().and_then(|text| text.chars().next());
            if let Some(c) = decoded {
                return Ok(Some((c, width)));
            }
        }
        Ok(Some((first.into(), 1)))
    }

    pub fn peek_char(&mut self) -> io::Result<Option<char>> {
        Ok(self.decode()?.map(|(c, _)| c))
    }

    pub fn read_char(&mut self) -> io::Result<Option<char>> {
        let Some((c, width)) = self.decode()? else { return Ok(None) };
        self.cursor += width;
        self.last_width = width;
        self.line += usize::from(c == '\n');
        if matches!(self.device, Device::Reader(_)) {
            transcript::note_input(c);
        }
        Ok(Some(c))
    }

    /// Puts back the character that was read last.
    pub fn unread_char(&mut self) {
        if self.last_width > 0 {
            self.cursor -= std::mem::take(&mut self.last_width);
            self.line -= usize::from(self.buffered().first() == Some(&b'\n'));
        }
    }

    /// Forgets the input that was read ahead, and moves a file back to where it began.
    pub fn discard_input(&mut self) -> io::Result<()> {
        let ahead = self.buffered().len() as i64;
        self.input.clear();
        (self.cursor, self.last_width) = (0, 0);
        match &mut self.device {
            Device::File { file, .. } if ahead > 0 => file.seek_relative(-ahead),
            _ => Ok(()),
        }
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.input.is_empty() {
            self.discard_input()?;
        }
        self.output.extend_from_slice(bytes);
        let is_due = match self.device {
            Device::Errors => true,
            Device::Writer(_) => bytes.contains(&b'\n'),
            _ => false,
        };
        if is_due || self.output.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        self.column = column_after(self.column, text);
        if matches!(self.device, Device::Writer(_) | Device::Errors) {
            transcript::note_output(text);
        }
        if !self.latin1 {
            return self.write_bytes(text.as_bytes());
        }
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        self.write_bytes(&bytes.map_err(|_| io::Error::other("a character is not in Latin-1"))?)
    }

    /// Hands the output to the device. What the device refuses is not offered again.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.output.is_empty() {
            return Ok(());
        }
        let result = match &mut self.device {
            Device::Writer(writer) => writer.write_all(&self.output).and_then(|()| writer.flush()),
            Device::Errors => io::stderr().write_all(&self.output),
            Device::File { file, .. } => file.write_all(&self.output),
            Device::Reader(_) | Device::Closed => Ok(()),
        };
        self.output.clear();
        if let Some(replacement) = self.opening.as_mut().and_then(|opening| opening.replacement.as_mut()) {
            replacement.is_spoilt |= result.is_err();
        }
        result
    }

    /// The file, with its position where Lisp sees it; `None` for another device.
    fn settled_file(&mut self) -> io::Result<Option<&mut File>> {
        if !matches!(self.device, Device::File { .. }) {
            return Ok(None);
        }
        self.flush()?;
        self.discard_input()?;
        Ok(if let Device::File { file, .. } = &mut self.device { Some(file) } else { None })
    }

    pub fn position(&mut self) -> io::Result<Option<u64>> {
        let (ahead, due) = (self.buffered().len() as u64, self.output.len() as u64);
        match &mut self.device {
            Device::File { file, .. } => Ok(Some((file.stream_position()? + due).saturating_sub(ahead))),
            _ => Ok(None),
        }
    }

    pub fn seek(&mut self, target: SeekFrom) -> io::Result<bool> {
        Ok(self.settled_file()?.map(|file| file.seek(target)).transpose()?.is_some())
    }

    pub fn length(&mut self) -> io::Result<Option<u64>> {
        self.settled_file()?.map(|file| Ok(file.metadata()?.len())).transpose()
    }

    /// Flushes the channel, and releases it if it is a file. Other devices stay open.
    pub fn close(&mut self) -> io::Result<()> {
        let mut result = self.flush();
        if let Device::File { file, .. } = &self.device {
            if let Some(replacement) = self.opening.as_mut().and_then(|opening| opening.replacement.take()) {
                result = result.and_then(|()| replacement.commit(file));
            }
            self.device = Device::Closed;
        }
        result
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // Nobody is left to hear of a failure.
        let _ = self.flush();
    }
}
