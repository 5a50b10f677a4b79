//! Checkpoints: all that a run has done, in one file with a checksum. docs/formats.md has the layout.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use super::{FORMAT, check_format, replace_with, run_file};
use crate::engine::{BATCH_REPLICAS, Plane, Tick};
use crate::error::{Error, Result};
use crate::measure::{Sums, g4_reach};
use crate::run::{Plan, Run, Settings, Shard, Slot, State};

pub const NAME: &str = "checkpoint.bin";
const MAGIC: &[u8; 8] = b"kascope\n";

pub fn write(path: &Path, run: &Run) -> Result<()> {
    replace_with(path, |file| {
        let mut out = Summed { file, checksum: crc32fast::Hasher::new() };
        out.bytes(MAGIC)?;
        out.numbers(&[FORMAT.into()])?;
        for text in [run_file::text(&Settings::of(&[*run.plan()])), run.shard().to_string()] {
            out.numbers(&[text.len() as u64])?;
            out.bytes(text.as_bytes())?;
        }
        for slot in run.slots() {
            out.numbers(&[slot.tally.len() as u64])?;
            for sums in &slot.tally {
                out.numbers(&[sums.shared, sums.shared_squared])?;
                out.numbers(&sums.pairs)?;
            }
            out.numbers(&[slot.state.held().is_some().into()])?;
            if let Some((words, picks)) = slot.state.held() {
                out.numbers(&[picks])?;
                words.as_flattened().chunks(1 << 13).try_for_each(|chunk| out.numbers(chunk))?;
            }
        }
        out.file.write_all(&out.checksum.finalize().to_le_bytes())
    })
}

struct Summed<'a> {
    file: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
}

impl Summed<'_> {
    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.file.write_all(bytes)
    }

    fn numbers(&mut self, numbers: &[u64]) -> io::Result<()> {
        self.bytes(numbers.iter().map(|number| number.to_le_bytes()).collect::<Vec<_>>().as_flattened())
    }
}

/// The run that a checkpoint holds. Nothing in it is believed before its checksum is.
pub fn read(path: &Path) -> Result<Run> {
    let mut file = BufReader::new(File::open(path).map_err(|cause| Error::io("read", path, cause))?);
    let damaged = |cause: io::Error| {
        let cause =
            if cause.kind() == io::ErrorKind::UnexpectedEof { "it is cut short".into() } else { cause.to_string() };
        Error::failed(format!(
            "{} is damaged: {cause}. Restore a copy, or move its folder away to do that work again",
            path.display()
        ))
    };
    let format = read_format(&mut file).map_err(damaged)?;
    let whole = verify(&mut file);
    if whole.is_ok() {
        check_format(format.try_into().unwrap_or(u32::MAX)).map_err(|error| error.at(path.display()))?;
    }
    whole.and_then(|()| read_run(&mut file)).map_err(damaged)
}

fn number(file: &mut impl Read) -> io::Result<u64> {
    let mut bytes = [0; 8];
    file.read_exact(&mut bytes)?;
    Ok(u64::from_le_bytes(bytes))
}

fn number_up_to(file: &mut impl Read, most: u64) -> io::Result<u64> {
    Some(number(file)?)
        .filter(|&number| number <= most)
        .ok_or_else(|| io::Error::other("it holds an impossible number"))
}

fn read_format(file: &mut BufReader<File>) -> io::Result<u64> {
    file.rewind()?;
    if number(file)?.to_le_bytes() != *MAGIC {
        return Err(io::Error::other("it does not start as a checkpoint does"));
    }
    number(file)
}

fn verify(file: &mut BufReader<File>) -> io::Result<()> {
    let mut left = file.get_ref().metadata()?.len().saturating_sub(4);
    let (mut checksum, mut chunk) = (crc32fast::Hasher::new(), vec![0; 1 << 16]);
    file.rewind()?;
    while left > 0 {
        let chunk = &mut chunk[..left.min(1 << 16) as usize];
        file.read_exact(chunk)?;
        checksum.update(chunk);
        left -= chunk.len() as u64;
    }
    let mut stored = [0; 4];
    file.read_exact(&mut stored)?;
    if stored == checksum.finalize().to_le_bytes() {
        Ok(())
    } else {
        Err(io::Error::other("its checksum does not match"))
    }
}

fn read_run(file: &mut BufReader<File>) -> io::Result<Run> {
    read_format(file)?;
    let mut text = || {
        let mut bytes = vec![0; number_up_to(file, run_file::MOST_BYTES)? as usize];
        file.read_exact(&mut bytes)?;
        String::from_utf8(bytes).map_err(io::Error::other)
    };
    let plan = run_file::parse(&text()?).and_then(|settings| settings.plan()).map_err(io::Error::other)?;
    let shard: Shard = text()?.parse().map_err(io::Error::other)?;
    let batches = (0..plan.batches).filter(|&batch| shard.holds(batch as usize));
    let slots = batches.map(|batch| read_slot(file, &plan, batch)).collect::<io::Result<_>>()?;
    Ok(Run::resumed(plan, shard, slots))
}

fn read_slot(file: &mut impl Read, plan: &Plan, batch: u32) -> io::Result<Slot> {
    let mut tally = Vec::new();
    for _ in 0..number_up_to(file, Tick::LAST.index() as u64 + 1)? {
        let shared = number_up_to(file, (BATCH_REPLICAS * plan.model.particles()) as u64)?;
        let shared_squared = number(file)?;
        let pairs = (0..plan.g4.map_or(0, g4_reach)).map(|_| number(file)).collect::<io::Result<_>>()?;
        tally.push(Sums { shared, shared_squared, pairs });
    }
    if number_up_to(file, 1)? == 0 {
        return Ok(Slot { batch, tally, state: State::Idle });
    }
    let picks = number_up_to(file, 1 << 60)?;
    let mut words = Plane::zeroed(plan.model.sites()).map_err(io::Error::other)?;
    file.read_exact(bytemuck::cast_slice_mut(&mut words))?;
    words.as_flattened_mut().iter_mut().for_each(|lane| *lane = u64::from_le(*lane));
    Ok(Slot { batch, tally, state: State::Stored { words, picks } })
}
