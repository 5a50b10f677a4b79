//! NumPy's .npy: a header that is a Python dictionary, and then the values.

use std::io::{self, BufReader, Read};

use super::array::{Array, too_many_values, transposed};
use crate::error::{Cancel, Error, Result};
use crate::formatting::quoted;
use crate::model::MAX_SITES;

pub const MAGIC: &[u8] = b"\x93NUMPY";
const MOST_HEADER_BYTES: u64 = 1 << 16;
/// NumPy's own limit.
const MOST_AXES: usize = 64;

pub fn read(source: impl Read, cancel: &Cancel) -> Result<Array> {
    let mut source = BufReader::new(source);
    let header = read_header(&mut source)?;
    let value_type = ValueType::parse(entry(&header, "descr")?)?;
    let is_fortran_order = entry(&header, "fortran_order")?.starts_with("True");
    let shape = parse_shape(entry(&header, "shape")?).ok_or_else(damaged)?;
    let count = shape.iter().try_fold(1usize, |count, &length| count.checked_mul(length));
    let count = count.filter(|&count| count <= MAX_SITES).ok_or_else(too_many_values)?;
    let mut values = Vec::new();
    for index in 0..count {
        cancel.check_at(index)?;
        values.push(value_type.read_value(&mut source)?.ok_or_else(|| {
            Error::input(format!(
                "value {} of {count} is neither 0 nor 1; save an array that is true at the particles, such as array > 0",
                index + 1
            ))
        })?);
    }
    let mut notes = Vec::new();
    // Reading to the end also verifies the checksum of a gzipped file.
    if source.read(&mut [0]).map_err(unreadable)? > 0 {
        notes.push("its first array is read, and what follows is ignored".into());
    }
    if is_fortran_order {
        values = transposed(&values, &shape);
    }
    Ok(Array { shape, values, notes })
}

fn read_header(source: &mut impl Read) -> Result<String> {
    let mut start = [0; 8];
    source.read_exact(&mut start).map_err(unreadable)?;
    let length_bytes = match start.strip_prefix(MAGIC) {
        Some([1, _]) => 2,
        Some([2 | 3, _]) => 4,
        _ => return Err(damaged()),
    };
    let mut length = [0; 8];
    source.read_exact(&mut length[..length_bytes]).map_err(unreadable)?;
    let length = u64::from_le_bytes(length);
    if length > MOST_HEADER_BYTES {
        return Err(damaged());
    }
    let mut header = vec![0; length as usize];
    source.read_exact(&mut header).map_err(unreadable)?;
    Ok(String::from_utf8_lossy(&header).replace('"', "'"))
}

/// The header from the value of this key on.
fn entry<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let (_, after_key) = header.split_once(&format!("'{key}'")).ok_or_else(damaged)?;
    Ok(after_key.trim_start_matches([' ', ':']))
}

/// Python 2 wrote `(5L, 5L)`.
fn parse_shape(text: &str) -> Option<Vec<usize>> {
    let (lengths, _) = text.strip_prefix('(')?.split_once(')')?;
    let lengths = lengths.split([',', ' ', 'L']).filter(|length| !length.is_empty());
    let shape: Vec<usize> = lengths.map(|length| length.parse().ok()).collect::<Option<_>>()?;
    (shape.len() <= MOST_AXES).then_some(shape)
}

/// How one value is stored.
struct ValueType {
    bytes: usize,
    is_big_endian: bool,
    /// The bits of 1.
    one: u64,
    /// The bits of −0, which are those of 0 unless it is a float.
    negative_zero: u64,
}

impl ValueType {
    /// From text that begins like `'<i8'`.
    fn parse(text: &str) -> Result<Self> {
        let name = text.strip_prefix('\'').and_then(|rest| rest.split('\'').next()).unwrap_or("structured");
        let (bytes, one, negative_zero) = match name.trim_start_matches(['<', '>', '|', '=']) {
            "b1" | "i1" | "u1" => (1, 1, 0),
            "i2" | "u2" => (2, 1, 0),
            "i4" | "u4" => (4, 1, 0),
            "i8" | "u8" => (8, 1, 0),
            "f2" => (2, 0x3c00, 1 << 15),
            "f4" => (4, 1f32.to_bits().into(), 1 << 31),
            "f8" => (8, 1f64.to_bits(), 1 << 63),
            _ => {
                return Err(Error::input(format!(
                    "its dtype {} is no bool, integer or float of up to 8 bytes; save array.astype(\"uint8\")",
                    quoted(name)
                )));
            }
        };
        Ok(Self { bytes, is_big_endian: name.starts_with('>'), one, negative_zero })
    }

    /// None if the value is neither 0 nor 1.
    fn read_value(&self, source: &mut impl Read) -> Result<Option<bool>> {
        let mut bytes = [0; 8];
        source.read_exact(&mut bytes[..self.bytes]).map_err(unreadable)?;
        if self.is_big_endian {
            bytes[..self.bytes].reverse();
        }
        let bits = u64::from_le_bytes(bytes);
        Ok([0, self.negative_zero, self.one].contains(&bits).then_some(bits == self.one))
    }
}

fn damaged() -> Error {
    Error::input("it does not begin as NumPy's .npy files do; save the array again with numpy.save")
}

fn unreadable(cause: io::Error) -> Error {
    if cause.kind() == io::ErrorKind::UnexpectedEof {
        return Error::input("it is cut short; copy it or save it again");
    }
    Error::input(format!("it cannot be read: {cause}"))
}
