//! `kascope futures`.

use serde_json::Value;

use crate::program::Workspace;

const MODEL: &str = "-L 6 --rho 0.74 --seed 3";

/// The rows of each frame of an XYZ file, split into their cells.
fn frames(text: &str) -> Vec<Vec<Vec<&str>>> {
    let lines = Vec::from_iter(text.lines());
    let particles: usize = lines[0].parse().unwrap();
    assert!(lines.chunks(particles + 2).all(|frame| frame.len() == particles + 2));
    lines.chunks(particles + 2).map(|frame| frame[2..].iter().map(|row| row.split(' ').collect()).collect()).collect()
}

#[test]
fn the_file_is_the_start_at_each_time_and_its_propensities_add_up_to_the_persistence() {
    let here = Workspace::new();
    here.run(&format!("export {MODEL} --replica 600 --out start.xyz"));
    let printed = here.run(&format!("futures {MODEL} --replica 600 --times 0,5,50 --out map.xyz --json"));
    let json = printed.json();
    let start = here.text("start.xyz");
    let map = here.text("map.xyz");
    assert!(map.contains(":radius:R:1:propensity:R:1 ") && map.contains(" Time=50.0 "));
    assert_eq!((frames(&map).len(), json["futures"].as_u64()), (3, Some(4096)));
    for (frame, point) in frames(&map).iter().zip(json["points"].as_array().unwrap()) {
        let mut moved = 0.0;
        for (row, expected) in frame.iter().zip(&frames(&start)[0]) {
            let (propensity, columns) = row.split_last().unwrap();
            assert_eq!(columns, expected);
            moved += propensity.parse::<f64>().unwrap() / frame.len() as f64;
        }
        assert!((1.0 - moved - point["persistence"].as_f64().unwrap()).abs() < 1e-12);
    }
    assert_eq!([&json["points"][0]["C"], &json["points"][0]["predictability"]], [&1.0.into(), &Value::Null]);

    // The sample in a file has the same futures, on any kernel and threads, and its own map is replaced.
    let again = here.run("futures start.xyz --times 0,5,50 --out map.xyz --json --kernel portable --threads 1");
    assert_eq!((&again.json()["points"], here.text("map.xyz")), (&json["points"], map));
    here.run("futures start.xyz --times 5,50 --out map.vti");
    assert!(here.text("map_0001.vti").contains("Name=\"propensity\"") && here.text("map.pvd").contains("\"50\""));
}

#[test]
fn with_no_times_it_goes_on_until_c_has_fallen_or_says_that_it_never_will() {
    let here = Workspace::new();
    let relaxed = here.run("futures --graph rrg --sites 300 --rho 0.7 --json --out map.csv").json();
    let [.., before, last] = &relaxed["points"].as_array().unwrap()[..] else { panic!("there are no points") };
    assert!(before["C"].as_f64() > Some(0.3679) && last["C"].as_f64() < Some(0.3679));
    assert!(before["t"].as_f64() < relaxed["t_star"].as_f64() && relaxed["t_star_err"].as_f64() > Some(0.0));
    let table = here.text("map.csv");
    assert!(table.starts_with("t,site,propensity,propensity_err\n"));
    assert_eq!(table.lines().count(), 1 + 210 * relaxed["points"].as_array().unwrap().len());

    let frozen = here.run("futures -L 6 --rho 0.92 --futures 600");
    assert!(frozen.notes.contains("it will never fall to 1/e") && frozen.notes.contains("rounded up from 600 to 1024"));
    assert!(frozen.out.contains("there is no t*: frozen particles keep C near") && frozen.out.contains("(rough)"));
    let early = here.run(&format!("futures {MODEL} --times 1 --json")).json();
    assert_eq!([&early["t_star"], &early["t_star_above"]], [&Value::Null, &1.0.into()]);
}

#[test]
fn bad_input_is_refused_before_any_work() {
    let here = Workspace::new();
    here.run("export -L 4 --out start.xyz");
    here.write("mine.csv", "a,b\n");
    for (line, words) in [
        ("--times 5,2", "must rise"),
        ("--futures 0", "futures 0 is not between 1 and"),
        ("--replica 0", "replica 0 is not between"),
        ("--threads 0", "threads 0 is not between"),
        ("--rho 0.7,0.8", "is a list"),
        ("start.xyz --replica 2", "--replica does not apply"),
        ("start.xyz --out start.xyz", "is the file that is being read"),
        ("--out mine.csv", "kascope did not write it"),
        ("--out map.txt", "names no format"),
        ("--graph rrg --out map.xyz", "as a table, NAME.csv"),
    ] {
        here.assert_refuses(&format!("futures {line}"), 2, words);
    }
}

#[test]
fn a_map_opens_as_its_start_and_so_does_one_that_does_not_say_when_that_was() {
    let here = Workspace::new();
    let later = |source: &str| {
        let notes = here.run(&format!("export {source} --times 3 --out later.xyz")).notes;
        (here.text("later.xyz"), notes)
    };
    for (start_time, key) in [(0, " kascope_start_time=0.0"), (7, " kascope_start_time=7.0")] {
        here.run(&format!("export {MODEL} --times {start_time} --out start.xyz"));
        here.run("futures start.xyz --times 5,50 --futures 512 --out map.xyz");
        let (expected, _) = later("start.xyz");
        let (found, notes) = later("map.xyz --frame 2");
        assert!(found == expected && notes.contains(&format!("start of the futures, at t = {start_time}")), "{notes}");

        assert!(here.text("map.xyz").contains(key));
        here.write("released.xyz", here.text("map.xyz").replace(key, ""));
        let (found, notes) = later("released.xyz --frame 2");
        assert_eq!(found == expected, start_time == 0);
        assert_eq!(notes.contains("--from-time gives the sample's own"), start_time > 0, "{notes}");
        assert_eq!(later(&format!("released.xyz --frame 2 --from-time {start_time}")).0, expected);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn short_memory_costs_threads_and_no_digit() {
    let under_limit = |line: &str| -> crate::program::Printed {
        let script = format!("ulimit -d 260000 && exec \"$0\" {line}");
        std::process::Command::new("bash").args(["-c", &script, crate::program::PROGRAM]).output().unwrap().into()
    };
    let line = "futures -L 70 --rho 0.5 --times 0.001 --futures 3072 --threads 6";
    let limited = under_limit(line);
    assert!(limited.code == Some(0) && limited.notes.contains("of 6 threads, as memory allows no more"), "{limited:?}");
    assert_eq!(limited.out, Workspace::new().run(line).out);
    let refused = under_limit("futures -L 70 --times 1:500:1");
    assert!(refused.code == Some(2) && refused.notes.contains("500 times, would need 2.16 GB"), "{refused:?}");
}
