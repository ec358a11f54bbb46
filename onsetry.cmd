@echo off
rem Builds Onsetry when its sources have changed, and runs it.
setlocal DisableDelayedExpansion
for %%I in ("%~dp0.") do set "home=%%~fI"

if "%~1"=="test" (
  echo onsetry: the test suites need a POSIX shell. Run ./onsetry test in WSL. 1>&2
  exit /b 1
)

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
"%java%" -version >nul 2>&1 || (
  echo onsetry: Java is missing. Install a JDK, 17 or later. 1>&2
  exit /b 1
)

powershell -NoProfile -ExecutionPolicy Bypass -File "%home%\tools\build.ps1" || exit /b 1
set /p jars=<"%home%\build\current"

rem The class path is too long for a command line, so the build leaves it in a file.
"%java%" %ONSETRY_JAVA_OPTIONS% "-Donsetry.home=%home%" -Donsetry.interactive=true "@%home%\build\%jars%\arguments.txt" org.onsetry.app.Main %*
exit /b %ERRORLEVEL%
