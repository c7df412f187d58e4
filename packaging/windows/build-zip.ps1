# On Windows, builds a zip in target\packages: guardbar.exe for terminals, and guardbar-window.exe,
# which opens the window without a console.
$ErrorActionPreference = 'Stop'
Set-Location "$PSScriptRoot\..\.."

# With the C runtime linked in, the zip runs on a machine without Visual C++'s redistributable.
$env:RUSTFLAGS = '-C target-feature=+crt-static'
cargo build --release --locked
if ($LASTEXITCODE) { exit $LASTEXITCODE }

$version = (target\release\guardbar.exe --version).Split(' ')[1]
New-Item -ItemType Directory -Force target\packages | Out-Null
python packaging\notices.py target\packages\third-party.txt
if ($LASTEXITCODE) { exit $LASTEXITCODE }
Compress-Archive -Force -DestinationPath "target\packages\guardbar-$version-windows-x86_64.zip" `
    -Path target\release\guardbar.exe, target\release\guardbar-window.exe, LICENSE-MIT, LICENSE-APACHE, `
    target\packages\third-party.txt
