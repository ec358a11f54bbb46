# For onsetry.cmd: builds if a source is newer than the last build, and writes the JVM's class path.
$ErrorActionPreference = 'Stop'
$root = Split-Path -Parent $PSScriptRoot
$build = Join-Path $root 'build'
$current = Join-Path $build 'current'

function Stop-Build($message) {
  [Console]::Error.WriteLine("onsetry: $message")
  exit 1
}

function Test-Stale {
  if (-not (Test-Path -LiteralPath $current)) { return $true }
  $built = (Get-Item -LiteralPath $current).LastWriteTimeUtc
  $sources = Get-ChildItem -LiteralPath (Join-Path $root 'pom.xml'), (Join-Path $root 'proto'), (Join-Path $root 'server') -Recurse -File |
    Where-Object { $_.FullName.Substring($root.Length) -notmatch '\\(target|src\\test)\\' }
  return [bool]($sources | Where-Object { $_.LastWriteTimeUtc -gt $built })
}

if (Test-Stale) {
  if (-not (Get-Command mvn -ErrorAction SilentlyContinue)) { Stop-Build 'Maven is missing. Install it, 3.8 or later.' }
  [Console]::Error.WriteLine('Building Onsetry. The first build downloads its libraries, and takes a few minutes.')
  # Each build gets a folder of its own, so that rebuilding never pulls the jars from under a session.
  $name = 'jars-' + [DateTime]::UtcNow.Ticks
  $folder = Join-Path $build $name
  New-Item -ItemType Directory -Force -Path $folder | Out-Null
  Set-Location -LiteralPath $root
  cmd /c 'mvn -B -q -Dmaven.test.skip=true package >build\build.log 2>&1'
  if ($LASTEXITCODE -ne 0) { Stop-Build "the build failed. Its log is $build\build.log." }
  Get-ChildItem 'proto\target\*.jar', 'server\*\target\*.jar', 'server\benchmarks\target\libraries.txt' |
    Where-Object { $_.Name -notlike 'onsetry-testing-*' } |
    Copy-Item -Destination $folder
  [IO.File]::WriteAllText($current, $name)
}

# An argument file expands no wildcards, and takes a backslash for an escape.
$folder = Join-Path $build ([IO.File]::ReadAllText($current).Trim())
$jars = @($folder, $env:ONSETRY_PLUGINS) | Where-Object { $_ } |
  ForEach-Object { Get-ChildItem -LiteralPath $_ -Filter '*.jar' } | ForEach-Object { $_.FullName }
$path = (@($jars) + [IO.File]::ReadAllText((Join-Path $folder 'libraries.txt')).Trim()) -join ';'
[IO.File]::WriteAllText((Join-Path $folder 'arguments.txt'), '-cp "' + $path.Replace('\', '/') + '"', [Text.Encoding]::Default)
