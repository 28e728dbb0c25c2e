# shellcheck shell=bash
# Installs packages and builds weft, for the scripts beside it. Source it.
# It writes only to standard error, and leaves standard input alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${WEFT_BUILD_DIR:-$root/build}

mapfile -t build_packages < <(sed -n 's/^  weft_need(\([^ ]*\) .*/\1/p' "$root/tools/dependencies.cmake")
build_packages+=(cmake g++ ninja-build)

# shellcheck disable=SC2034 # For the scripts that source this.
test_packages=(libgmock-dev libgtest-dev bzip2 chromium python3-h5py python3-numpy time xz-utils zip zstd)
# shellcheck disable=SC2034
sanitizer_flags="-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all"

say() { echo "weft: $*" >&2; }

# Runs a command that installs something. Scripts that run at once take turns.
in_turn() { (flock 9; "$@") 9<"$root/tools/setup.sh"; }

# Installs the packages that the build needs, and those given.
install_packages() {
  local wanted=("${build_packages[@]}" "$@") missing=() package as_root=()
  if ! command -v apt-get >/dev/null; then
    [[ -x $build/weft ]] ||
      say "this is not Debian; install your system's versions of: ${wanted[*]}"
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "ask an administrator to run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  {
    in_turn "${as_root[@]}" apt-get update -qq
    in_turn "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --no-install-recommends "${missing[@]}"
  } </dev/null >&2
}

# make_environment DIRECTORY PIP_ARGUMENT...
# Makes a virtual environment if there is none, and installs into it from PyPI.
make_environment() {
  local directory=$1 python=/usr/bin/python3
  shift
  [[ -x $python ]] || python=python3
  [[ -x $directory/bin/pip ]] || "$python" -m venv "$directory"
  "$directory/bin/pip" install --quiet --disable-pip-version-check "$@" </dev/null >&2
}

# Sets up all that the Python package's build, tests and checks need.
environment=$build/venv
# shellcheck disable=SC2034 # For the scripts that source this.
python_options=(-DWEFT_PYTHON=ON "-DPython_EXECUTABLE=$environment/bin/python")
prepare_python() {
  install_packages python3-dev python3-venv
  in_turn make_environment "$environment" -r "$root/tests/python/requirements.txt"
}

# commit_work_tree DIRECTORY
# A git URL shows only commits, so this commits the work tree to a new repository.
commit_work_tree() {
  local copy=(git --git-dir "$1/.git" --work-tree "$root")
  git init --quiet --initial-branch main "$1"
  "${copy[@]}" add --all
  "${copy[@]}" -c user.name=weft -c user.email= -c commit.gpgsign=false commit --quiet -m 'The work tree'
}

# A compiler can take a gigabyte.
job_count() {
  local cores gigabytes
  cores=$(nproc)
  gigabytes=$(awk '/^MemAvailable/ { print int($2 / 1048576) }' /proc/meminfo)
  echo $((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))
}

# configure [CMAKE_OPTION...]
configure() {
  local log first=()
  [[ -f $build/CMakeCache.txt ]] || first=(-G Ninja)
  log=$(cmake -S "$root" -B "$build" "${first[@]}" "$@" 2>&1 </dev/null) || {
    echo "$log" >&2
    exit 1
  }
}

# build_target TARGET [CMAKE_OPTION...]
build_target() {
  local target=$1
  shift
  mkdir -p "$build"
  (
    flock 9 # Two scripts may start at once, as in a pipeline.
    if (($#)) || [[ ! -f $build/build.ninja ]]; then configure "$@"; fi
    cmake --build "$build" --target "$target" -j "$(job_count)" </dev/null |
      { grep --line-buffered -vE '^\[0/|^ninja: no work' || true; } >&2
  ) 9>"$build/.lock"
}
