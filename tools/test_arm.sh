#!/bin/sh
# Runs the laws and the recorded counts for 64-bit ARM under qemu-user, on Debian 12 for x86-64.
#
# It needs the packages gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user. Debian's Rust
# and its Python for ARM are unpacked into target/arm, so nothing is installed.
set -eu
cd "$(dirname "$0")/.."
pip="$PWD/.venv/bin/pip"
home="$PWD/target/arm"
target=aarch64-unknown-linux-gnu

for program in aarch64-linux-gnu-gcc qemu-aarch64; do
    command -v $program > /dev/null || {
        echo "$program is missing: apt-get install gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
        exit 1
    }
done

# Unpacks packages of one architecture, and all that they depend on, into a folder.
unpack() {
    architecture=$1 folder=$2 state="$home/apt/$1"
    shift 2
    mkdir -p "$state/lists/partial" "$state/archives/partial" "$folder"
    : > "$state/status"
    for action in update "install --download-only --no-install-recommends --yes $*"; do
        apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" \
            -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state" \
            -o "Dir::Cache::archives=$state/archives" -o "APT::Sandbox::User=$(id -un)" $action
    done
    for package in "$state"/archives/*.deb; do
        dpkg --extract "$package" "$folder"
    done
}

if [ ! -e "$home/ready" ]; then
    unpack amd64 "$home/rust" rustc-web
    unpack arm64 "$home/system" libstd-rust-web-dev libstdc++6 python3
    cp -rL "$home/system/usr/lib/rustlib/$target" "$home/rust/usr/lib/rustlib/"
    "$pip" install --quiet --upgrade --target "$home/packages" --only-binary :all: \
        --python-version 3.11 --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
        click cloudpickle matplotlib numpy pytest rich scipy
    cat > "$home/rustc" <<END
#!/bin/sh
LD_LIBRARY_PATH="$home/rust/usr/lib/x86_64-linux-gnu" exec "$home/rust/usr/bin/rustc" "\$@"
END
    chmod +x "$home/rustc"
    touch "$home/ready"
fi

export RUSTC="$home/rustc" CARGO_TARGET_DIR="$home/build" QEMU_LD_PREFIX="$home/system"
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
PROPTEST_CASES=${PROPTEST_CASES:-2} cargo test --locked --package skewcode-core --target $target --lib --test laws

PYO3_BUILD_EXTENSION_MODULE=1 PYO3_NO_PYTHON=1 \
    cargo build --locked --package skewcode-bindings --target $target --profile test
rm -rf "$home/packages/skewcode"
cp -r python/skewcode "$home/packages/"
cp "$home/build/$target/debug/lib_core.so" "$home/packages/skewcode/_core.abi3.so"

export PYTHONPATH="$home/packages" OPENBLAS_NUM_THREADS=1
python="qemu-aarch64 $home/system/usr/bin/python3.11"
$python -c "import skewcode._core as core; assert core.simd_level() == 'neon'"
$python -m pytest -q tests/api/test_released.py
