@echo off
rem Runs Onsetry: a release from its lib folder, and a clone after building it if its sources have
rem changed. Every variable here reaches Java, so none may be called HOME or CLASSPATH.
rem No path stands inside brackets, where the one in "Program Files (x86)" could end the block.
setlocal EnableExtensions DisableDelayedExpansion
for %%I in ("%~dp0.") do set "_root=%%~fI"
if "%~1"=="test" goto no_tests

set "_java=java"
if defined JAVA_HOME set "_java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%_java%" goto no_java
if not defined JAVA_HOME for %%I in (java.exe) do if "%%~$PATH:I"=="" goto no_java

if exist "%_root%\pom.xml" goto clone
set "_plugins="
if defined ONSETRY_PLUGINS set "_plugins=;%ONSETRY_PLUGINS%\*"
set _libraries=-cp "%_root%\lib\*%_plugins%"
goto run

:clone
powershell -NoProfile -ExecutionPolicy Bypass -File "%_root%\tools\build.ps1" <nul
if errorlevel 1 exit /b 1
set /p _jars=<"%_root%\build\current"
rem The class path is too long for a command line, so the build leaves it in a file.
set _libraries="@%_root%\build\%_jars%\arguments.txt"

:run
set "_kind=offline"
for %%C in (check plan schema) do if "%~1"=="%%C" set "_kind=quick"
for %%C in (run resume serve demo) do if "%~1"=="%%C" set "_kind=live"
set _options="@%_root%\tools\jvm\common.options" "@%_root%\tools\jvm\%_kind%.options"
if "%_kind%"=="quick" set _options=%_options% "@%_root%\tools\jvm\unverified.options"
rem Java's own TLS serves, and Netty's would leave a DLL in the temporary folder at each start.
set _options=%_options% -Dio.netty.handler.ssl.noOpenSsl=true

rem Onsetry prints UTF-8, which the console shows only in code page 65001.
set "_page="
for /f "tokens=2 delims=:." %%P in ('chcp ^<nul') do set "_page=%%P"
if defined _page chcp 65001 <nul >nul
"%_java%" %_options% %ONSETRY_JAVA_OPTIONS% "-Donsetry.home=%_root%" %_libraries% org.onsetry.app.Main %*
set "_status=%ERRORLEVEL%"
if defined _page chcp %_page% <nul >nul
if not "%_status%"=="1" exit /b %_status%
rem An old Java, which other lab software often brings, fails with words that do not say so.
"%_java%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if errorlevel 1 echo onsetry: "%_java%" is too old. Install Java 17 or later, or correct JAVA_HOME. 1>&2
exit /b 1

:no_java
echo onsetry: there is no "%_java%". Install Java 17 or later, or correct JAVA_HOME. 1>&2
exit /b 1

:no_tests
echo onsetry: the test suites need a clone and a POSIX shell. Run ./onsetry test in WSL. 1>&2
exit /b 1
