use bench::Replay;

use crate::sandbox::Sandbox;

#[test]
fn a_replay_that_differs_says_so_in_one_line_and_still_runs() {
    let sandbox = Sandbox::new();
    let link = sandbox.succeed("link counter-interrupt --time 1.5s --vcc 3.1");
    let mut replay = Replay::decode(&link).unwrap();
    let report = sandbox.json(&format!("run {}", link.trim()));
    assert_eq!(report["fingerprint"], format!("{:08x}", replay.fingerprint.unwrap()));

    replay.fingerprint = replay.fingerprint.map(|fingerprint| !fingerprint);
    sandbox.write("other.segscope", replay.encode().unwrap());
    for flags in ["", " --time 1.5s", " --vcc 3.1"] {
        let ran = sandbox.run(&format!("run other.segscope{flags}"));
        assert_eq!((ran.status, ran.errors.lines().count()), (0, 1), "{flags}: {}", ran.errors);
        assert!(ran.errors.contains("This replay differs") && ran.out.contains("shows \"  1\""));
    }
    let changes = [
        "--time 1s",
        "--vcc 3.3",
        "--clock 8MHz",
        "--temperature 0",
        "--board controls-atmega328p",
    ];
    for flags in changes {
        sandbox.succeed(&format!("run other.segscope {flags}"));
    }

    sandbox.write("old.segscope", replay.link.encode().unwrap());
    sandbox.succeed("run old.segscope");
}

#[test]
fn a_link_to_a_far_moment_is_made_at_once_without_a_fingerprint() {
    let ran = Sandbox::new().run("link counter-interrupt --time 86400s");
    assert_eq!((ran.status, Replay::decode(&ran.out).unwrap().fingerprint), (0, None));
    assert!(ran.errors.contains("no fingerprint"), "{}", ran.errors);
}

#[test]
fn a_link_of_a_newer_release_is_called_that() {
    Sandbox::new().refuse("run https://example.org/#v2.AAAA", "made by a newer segscope");
}
