use super::{mangled, read_saved, savings};
use crate::error::Result;
use crate::files::text::decode;
use crate::files::{checkpoint, run_file};
use crate::model::GraphKind;
use crate::model::Sides;
use crate::observable::Observable;
use crate::run::{Plan, RunOptions};
use crate::testing::{any_model, seeded};

const CLEAN: &str = "# Température\nformat = 1\ngraph = \"square\"\nside = [8, 12]\nrho = 0.825 # dense\n\
                     neighbour_limit = 1\nreplicas = 1024\nuntil = 31.6\nseed = 7\ng4 = true\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<RunOptions> {
    read_saved("my.toml", bytes, run_file::read)
}

#[test]
fn a_run_file_means_the_same_however_it_is_saved() {
    let expected = RunOptions {
        graph: Some(GraphKind::Square),
        sides: vec![Sides::Equal(8), Sides::Equal(12)],
        densities: vec![0.825],
        neighbour_limits: vec![1],
        replicas: vec![1024],
        until: vec![31.6],
        seeds: vec![7],
        observables: [(Observable::G4, true)].into(),
        ..RunOptions::default()
    };
    assert_eq!(read(CLEAN).as_ref(), Ok(&expected));
    for (how, bytes) in savings(CLEAN) {
        assert_eq!(read(bytes).as_ref(), Ok(&expected), "{how}");
    }
}

#[test]
fn the_words_of_the_command_line_work_in_a_file() {
    let plain = read("graph = 'cubic'\nside = 1_0\nneighbour_limit = 2\nrho = [0.7, 0.72, 0.74]\nreplicas = 10000");
    assert!(plain.is_ok());
    assert_eq!(read("graph = Cubic\nL = 10\nm = 2\ndensity = .70:.74:.02\nreplicas = 1e4"), plain);
    assert_eq!(read("graph = cubic\nside = 10\nNeighbor-Limit = 2\nrho = 0.7, 0.72, 0.74\nreplicas = '10000'"), plain);
}

#[test]
fn integers_may_be_written_in_any_way_that_toml_allows() {
    let plain = read("seed = 16\nside = 8\nlayers = 2\nreplicas = 1000\ngraph = 'square'");
    assert!(plain.is_ok());
    for graph in ["\"squ\\u0061re\"", "square"] {
        assert_eq!(read(format!("seed = 0x10\nside = 0o10\nlayers = 0b10\nreplicas = 1_000\ngraph = {graph}")), plain);
    }
}

#[test]
fn a_fault_gets_its_file_its_line_and_a_cure() {
    let cases = [
        ("rho = 0.8\n\nreplicsa = 512", "line 3: unknown key \"replicsa\"; did you mean replicas?"),
        ("rho = 0.8\r\ntemperature = 1", "line 2: unknown key \"temperature\"; use one of graph, side,"),
        ("M = 4", "line 1: M is ambiguous; write layers for M, or neighbour_limit for m"),
        ("side = 8\nrho = 85", "line 2: density 85 is not between 0 and 1; for 85% write 0.85"),
        ("rho = 0,7,0,8", "line 1: density \"0,7,0,8\" is ambiguous"),
        ("rho = [0,7]", "line 1: density \"0, 7\" is ambiguous"),
        ("until = 1,000", "line 1: until 1,000 is ambiguous; write 1000 or 1.000"),
        ("replicas = 4.096", "line 1: replicas \"4.096\" is not a whole number"),
        ("rho = 0.7\nRHO = 0.8", "line 2: rho is set on line 1 already"),
        ("rho = 0.7\ndensity = 0.8", "line 2: rho is set already"),
        ("graph = cubik", "line 1: graph \"cubik\" is unknown; did you mean cubic?"),
        ("seed = 2\nsites = 100", "line 2: sites (--sites) does not apply to the cubic graph"),
        ("seed = 2\n[rho]\nside = 3", "line 2: rho takes a value"),
        ("seed = 2\nrho 0.8", "line 2: cannot read \"rho 0.8\""),
        ("```toml\nrho = 0.8\n```", "line 1: cannot read \"```toml\""),
        ("colour = 3\nformat = 2", "line 2: it is of format 2, and this kascope reads format 1"),
        ("# nothing", "it holds no settings"),
    ];
    for (text, expected) in cases {
        let message = read(text).unwrap_err().to_string();
        assert!(message.starts_with(&format!("my.toml: {expected}")), "{text:?}: {message}");
    }
}

#[test]
fn files_and_lists_past_their_limits_are_refused() {
    let cases = [
        (format!("rho = 0.8\n{}", "#".repeat(1_000_000)), "is larger than 1 MB"),
        (format!("rho = [{}]", "0.5, ".repeat(1001)), "more than 1,000 values"),
        ("rho = 0.1:0.9:1e-12".into(), "more than 1,000 values"),
        ("rho = 0.1:0.9:0.001\nside = 10:30".into(), "16,821 points, and the most is 10,000"),
        (format!("rho = {}", "[".repeat(100_000)), "line 1"),
        (format!("{}b = 1", "a.".repeat(100_000)), "line 1"),
    ];
    for (text, expected) in cases {
        let message = read(&text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert!(read(format!("rho = [{}]", "0.5, ".repeat(1000))).is_ok());
}

#[test]
fn a_checkpoint_given_as_a_run_file_is_called_no_text() {
    let bytes = std::fs::read(super::damage::kept_folder().join(checkpoint::NAME)).unwrap();
    assert_eq!(read(bytes).unwrap_err().to_string(), "my.toml is not a text file");
}

#[test]
fn a_written_run_file_gives_its_plan_back() {
    seeded(300, (any_model(), 1..100_000u64, -2.0..9.0f64, 0..=u64::MAX), |(model, replicas, decades, seed)| {
        let plan = Plan::new(model).with_seed(seed).with_replicas(replicas).unwrap();
        let plan = plan.with_g4().unwrap_or(plan).until(10f64.powf(decades)).unwrap();
        assert_eq!(run_file::parse(&run_file::text(&RunOptions::of(&[plan]))).unwrap().plan(), Ok(plan));
    });
}

#[test]
fn any_bytes_give_plans_or_a_refusal() {
    seeded(20_000, mangled(CLEAN), |bytes| match run_file::parse(&decode(&bytes)) {
        Ok(options) => assert_eq!(run_file::parse(&run_file::text(&options)).unwrap().plans(), options.plans()),
        Err(error) => assert!(error.to_string().starts_with("line ") || error.to_string().contains("no settings")),
    });
}
