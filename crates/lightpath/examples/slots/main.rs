//! A structure of one's own on the engine. `table.rs` has it, and `file.rs` stores it.

mod file;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Parser, Subcommand};

use self::file::Exclusive;
use self::table::{SlotTable, Summary, WIDTH};

/// A table of records that hands out its lowest free slot.
#[derive(Parser)]
struct Arguments {
    /// Keep the table in this file, which is locked while it is in use and which no other program may change [default: a tour in memory]
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Store a record of up to eight numbers, and print its slot
    Insert {
        #[arg(required = true, num_args = 1..=WIDTH)]
        words: Vec<u64>,
    },
    /// Print a record
    Get { slot: usize },
    /// Free a slot, and print its record
    Remove { slot: usize },
    /// Free every slot, in O(1)
    Clear,
    /// Print every record. This is the default, and makes the file if there is none
    List,
}

fn main() -> ExitCode {
    workloads::exit_code(match Arguments::parse() {
        Arguments { file: Some(path), command } => {
            run(&path, command.unwrap_or(Command::List)).with_context(|| path.display().to_string())
        }
        Arguments { command, .. } => tour(command),
    })
}

fn run(path: &Path, command: Command) -> Result<()> {
    let free = |slot| format!("slot {slot} is free");
    match command {
        Command::Insert { words } => {
            let record = std::array::from_fn(|place| words.get(place).copied().unwrap_or(0));
            println!("{}", Exclusive::open(path)?.insert(&record)?);
        }
        Command::Get { slot } => println!("{:?}", file::read(path)?.get(slot).context(free(slot))?),
        Command::Remove { slot } => {
            let record = Exclusive::open(path)?.change(|table| table.remove(slot))?;
            println!("{:?}", record.context(free(slot))?);
        }
        Command::Clear => Exclusive::open(path)?.change(SlotTable::clear)?,
        Command::List if !path.exists() => {
            Exclusive::open(path)?;
            println!(
                "Made an empty table. Add a record with `insert 1 2 3` after the file's name."
            );
        }
        Command::List => {
            let table = file::read(path)?;
            let records = table.used().filter_map(|slot| Some((slot, table.get(slot)?)));
            records.for_each(|(slot, record)| println!("{slot}: {record:?}"));
        }
    }
    Ok(())
}

fn tour(command: Option<Command>) -> Result<()> {
    ensure!(command.is_none(), "name the table's file before the command");
    let mut table = SlotTable::open(Vec::new(), Summary::default())?;
    for number in 0..100_000 {
        assert_eq!(table.insert(&[number as u64; WIDTH])?, number);
    }
    for slot in [70_000, 64, 0] {
        assert_eq!(table.remove(slot), Some([slot as u64; WIDTH]));
    }
    let slots = (0..4).map(|_| table.insert(&[7; WIDTH])).collect::<Result<Vec<_>>>()?;
    assert_eq!(slots, [0, 64, 70_000, 100_000]);
    println!("After freeing three of 100000 slots, the next records went to {slots:?}.");

    table.clear();
    assert_eq!(table.get(64), None);
    assert_eq!(table.insert(&[9; WIDTH])?, 0);
    println!("After a clear, which touched no record, the next went to slot 0.");
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::{env, fs, process};

    use super::*;

    /// A file with 100 records, each full of its slot's number.
    fn stored(name: &str) -> PathBuf {
        let path = env::temp_dir().join(format!("slots-{}-{name}", process::id()));
        let fill = |table: &mut SlotTable<_>| {
            for number in 0..100 {
                table.insert(&[number; WIDTH]).unwrap();
            }
        };
        Exclusive::open(&path).unwrap().change(fill).unwrap();
        path
    }

    fn insert(path: &Path, record: table::Record) -> usize {
        Exclusive::open(path).unwrap().insert(&record).unwrap()
    }

    /// Unlike `eprintln!`, this shows although the test passes.
    #[cfg(unix)]
    fn say_skipped(test: &str, reason: &str) {
        use std::io::Write;

        writeln!(std::io::stderr(), "skipped the test of {test}: {reason}").unwrap();
    }

    #[test]
    fn two_writers_lose_no_record() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table");
        let write = || {
            for number in 0..100 {
                insert(&path, [number; WIDTH]);
            }
        };
        std::thread::scope(|scope| {
            scope.spawn(write);
            scope.spawn(write);
        });
        assert!(file::read(&path).unwrap().used().eq(0..200));
    }

    /// It runs itself again under a limit on the size of files. A process that goes over is killed, or
    /// gets an error if it ignores the signal.
    #[cfg(unix)]
    #[test]
    fn a_full_disk_leaves_the_table_as_it_was() {
        if let Some(path) = env::var_os("SLOTS_TO_FILL") {
            for _ in 0..1_000 {
                insert(path.as_ref(), [7; WIDTH]);
            }
            return;
        }
        let this_program = env::current_exe().unwrap();
        let trial = process::Command::new(&this_program).arg("--list").output();
        if !trial.is_ok_and(|output| output.status.success()) {
            return say_skipped(
                "a full disk",
                "this program cannot start itself, as under an emulator",
            );
        }
        for trap in ["", "trap '' XFSZ;"] {
            let path = stored("full");
            let bytes = fs::metadata(&path).unwrap().len();
            // The limit lies between the table's 8 KiB and the 16 KiB that it grows to.
            let script = format!("{trap} ulimit -c 0; ulimit -f 24; exec \"$0\" a_full_disk");
            let mut child = process::Command::new("sh");
            child.args(["-c", &script]).arg(&this_program).env("SLOTS_TO_FILL", &path);
            assert!(!child.output().unwrap().status.success());

            let table = file::read(&path).unwrap();
            assert!(table.used().eq(0..128));
            assert!((0..100).all(|slot| table.get(slot) == Some(&[slot as u64; WIDTH])));
            assert_eq!(fs::metadata(&path).unwrap().len(), bytes);
            fs::remove_file(path).unwrap();
        }
    }

    /// A child mounts ramfs in a namespace of its own, which needs no root and ends with the child.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_table_grows_where_there_is_no_fallocate() {
        use std::io::Read;
        use std::process::Stdio;

        let folder = tempfile::tempdir().unwrap();
        let script = "mount -t ramfs none \"$0\" && cd \"$0\" && echo && read _";
        let mut command = process::Command::new("unshare");
        command.args(["--map-root-user", "--mount", "sh", "-c", script]).arg(folder.path());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        if child.stdout.take().unwrap().read_exact(&mut [0]).is_ok() {
            let path = PathBuf::from(format!("/proc/{}/cwd/table", child.id()));
            for slot in 0..200 {
                assert_eq!(insert(&path, [slot as u64; WIDTH]), slot);
            }
            let table = file::read(&path).unwrap();
            assert!((0..200).all(|slot| table.get(slot) == Some(&[slot as u64; WIDTH])));
        } else {
            say_skipped("growth without fallocate", "this system does not let us mount ramfs");
        }
        child.wait().unwrap();
    }

    #[test]
    fn a_table_opens_again_and_grows() {
        let path = stored("grows");
        run(&path, Command::Remove { slot: 0 }).unwrap();
        // More words than the shape has must not show as records.
        fs::write(&path, [fs::read(&path).unwrap(), vec![0xFF; 9_999]].concat()).unwrap();
        for slot in [0].into_iter().chain(100..140) {
            assert_eq!(insert(&path, [slot as u64; WIDTH]), slot);
        }
        let table = file::read(&path).unwrap();
        assert!(
            table.used().eq(0..140)
                && (0..140).all(|slot| table.get(slot) == Some(&[slot as u64; WIDTH]))
        );
        fs::remove_file(path).unwrap();
    }

    /// The first version wrote it: records `[slot, 7]` in 70 slots, of which 3 and 64 were then removed.
    #[cfg(target_endian = "little")]
    #[test]
    fn version_1_opens_read_only_and_goes_on() {
        let path = env::temp_dir().join(format!("slots-{}-version-1", process::id()));
        fs::write(&path, include_bytes!("version-1.slots")).unwrap();
        let writable = fs::metadata(&path).unwrap().permissions();
        let mut read_only = writable.clone();
        read_only.set_readonly(true);
        fs::set_permissions(&path, read_only).unwrap();

        let record = |slot: usize| [slot as u64, 7, 0, 0, 0, 0, 0, 0];
        let table = file::read(&path).unwrap();
        assert!(table.used().eq((0..70).filter(|slot| ![3, 64].contains(slot))));
        assert!(table.used().all(|slot| table.get(slot) == Some(&record(slot))));
        drop(table);

        fs::set_permissions(&path, writable).unwrap();
        for slot in [3, 64, 70] {
            assert_eq!(insert(&path, record(slot)), slot);
        }
        let table = file::read(&path).unwrap();
        assert!((0..71).all(|slot| table.get(slot) == Some(&record(slot))));
        fs::remove_file(path).unwrap();
    }

    #[test]
    fn a_bad_file_is_refused_and_left_as_it_was() {
        let path = stored("bad");
        let good = fs::read(&path).unwrap();
        let with =
            |at: usize, word: u64| [&good[..at], &word.to_ne_bytes(), &good[at + 8..]].concat();
        for (bytes, cause) in [
            (Vec::new(), "too short for the header"),
            (good[..good.len() - 1].to_vec(), "the file is short"),
            (with(0, 7), "no table of slots"),
            (with(16, 7), "shape is not Compact"),
            (with(24, u64::MAX), "the file is short"),
            (with(32, 4), "records have 4 words, not 8"),
            (with(40, 3), "root has no color"),
            (with(48, 1), "cut short"),
            (with(56, 1 << 56), "other byte order"),
            (with(64, u64::MAX), "the table is damaged"),
        ] {
            fs::write(&path, &bytes).unwrap();
            for command in [Command::List, Command::Insert { words: vec![1] }, Command::Clear] {
                let refusal = run(&path, command).unwrap_err().to_string();
                assert!(refusal.contains(cause) && fs::read(&path).unwrap() == bytes, "{refusal}");
            }
        }
        fs::remove_file(path).unwrap();
    }
}
