//! `cargo xtask targets`: the oldest Rust that we promise, on other machines than this one.

use anyhow::Result;
use xshell::Shell;

use crate::libraries;
use crate::oldest::{ARM, BARE_METAL, POWERPC, TINY, Toolchain, WASM};
use crate::toolchain::{self, OLDEST};

/// A Linux machine that QEMU emulates, and its names in Debian.
struct Emulated {
    target: &'static str,
    qemu: &'static str,
    gnu_triple: &'static str,
    architecture: &'static str,
}

/// The second has 32 bits and is big-endian.
const EMULATED: [Emulated; 2] = [
    Emulated {
        target: ARM,
        qemu: "qemu-aarch64",
        gnu_triple: "aarch64-linux-gnu",
        architecture: "arm64",
    },
    Emulated {
        target: POWERPC,
        qemu: "qemu-ppc",
        gnu_triple: "powerpc-linux-gnu",
        architecture: "powerpc",
    },
];

#[derive(clap::Args)]
pub struct Targets {
    /// Only build, for this machine, wasm32 and bare metal, and run no tests
    #[arg(long)]
    build_only: bool,
    /// Run the tests on this emulated target alone
    #[arg(long, value_name = "TARGET", value_parser = [ARM, POWERPC], conflicts_with = "build_only")]
    only: Option<String>,
}

impl Targets {
    pub fn run(self, shell: &Shell) -> Result<()> {
        let rust = Toolchain::get(shell)?;
        rust.cargo(shell, "--version")?.run()?;
        for (build, features) in [
            (rust.cargo(shell, "build")?, "--all-features"),
            (rust.cargo_for(shell, "build", WASM)?, "--all-features"),
            (rust.cargo_for(shell, "build", BARE_METAL)?, "--no-default-features"),
            (rust.cargo_for(shell, "check", TINY)?, "--no-default-features"),
        ] {
            build.args(libraries()).args(["--locked", features]).run()?;
        }
        println!(
            "Rust {OLDEST} builds the libraries here, for {WASM}, and for {BARE_METAL} and {TINY} with no allocator."
        );
        if self.build_only {
            return Ok(());
        }

        if self.only.is_none() {
            rust.cargo(shell, "test")?
                .args(libraries())
                .args(["--all-features", "--quiet"])
                .run()?;
            println!("The tests pass here with Rust {OLDEST}.");
        }
        let is_chosen = |it: &&Emulated| self.only.as_ref().is_none_or(|only| only == it.target);
        EMULATED.iter().filter(is_chosen).try_for_each(|machine| machine.test(shell, &rust))
    }
}

impl Emulated {
    fn test(&self, shell: &Shell, rust: &Toolchain) -> Result<()> {
        let Self { target, qemu, gnu_triple, architecture } = self;
        let linker = format!("{gnu_triple}-gcc");
        let compiler = format!("gcc-{gnu_triple}");
        let libc = format!("libc6-dev-{architecture}-cross");
        toolchain::require(shell, qemu, &["qemu-user"])?;
        toolchain::require(shell, &linker, &[&compiler, &libc])?;
        rust.cargo_for(shell, "test", target)?
            .args(libraries())
            .arg(format!("--config=target.{target}.linker='{linker}'"))
            .arg(format!("--config=target.{target}.runner='{qemu} -L /usr/{gnu_triple}'"))
            // Emulation is slow, and adds page faults of its own.
            .arg("--config=profile.test.package.'*'.opt-level=1")
            .args(["--all-features", "--quiet", "--tests", "--no-fail-fast", "--", "--skip=pages"])
            .run()?;
        println!("The tests pass with Rust {OLDEST} on {target}, under QEMU.");
        println!(
            "Skipped there: the doctests, the tests with \"pages\" in their names, and each test that \
             says so above, such as that of a full disk."
        );
        Ok(())
    }
}
