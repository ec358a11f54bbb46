# shellcheck shell=bash disable=SC2034,SC2154
# Where the C# toolchain is, once tools/suites/unity.sh has installed it. Needs tools/suite.sh.
toolchain=$cache/csharp
libraries=$toolchain/libraries
mono_libraries=$toolchain/lib/mono/4.5
export DOTNET_ROOT=$toolchain/lib/dotnet DOTNET_CLI_HOME=$toolchain DOTNET_NOLOGO=1
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1
PATH=$DOTNET_ROOT:$toolchain/bin:$PATH

find_toolchain() {
  sdk=$(echo "$DOTNET_ROOT"/sdk/*)
  # The profile that Unity compiles packages against.
  netstandard=(-r:"$(echo "$DOTNET_ROOT"/packs/NETStandard.Library.Ref/*/ref/netstandard2.1)/netstandard.dll")
}
find_toolchain

csc() {
  dotnet "$sdk/Roslyn/bincore/csc.dll" -nologo -noconfig -nostdlib -deterministic "$@"
}
