@echo off
rem Sets MESHCERT_START, the command line up to the user's arguments, for meshcert.cmd and bin\meshcert.cmd.
rem They set MESHCERT_JAR and MESHCERT_CACHE, a folder for class archives, and pass the command's name.
set "MESHCERT_JAVA=java"
if defined JAVA_HOME set "MESHCERT_JAVA=%JAVA_HOME:"=%\bin\java.exe"

set "MESHCERT_sample="
for /f "usebackq eol=# tokens=1,2,*" %%a in ("%~dp0jvm-options.txt") do (
  if "%%a"=="all" set "MESHCERT_%%b=%%c"
  if "%%a"=="%~1" set "MESHCERT_%%b=%%c"
)
set MESHCERT_CHOSEN=.%JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS% .
set "MESHCERT_CHOSEN=%MESHCERT_CHOSEN:"=%"
for %%g in (Serial Parallel G1 Z Shenandoah Epsilon) do call :yield_to %%g
set MESHCERT_TUNED="%MESHCERT_JAVA%" %MESHCERT_common% %MESHCERT_collector% %MESHCERT_compiler% %JAVA_OPTS%
set MESHCERT_PLAIN="%MESHCERT_JAVA%" %MESHCERT_common% -XX:TieredStopAtLevel=1
set MESHCERT_MAIN=-cp "%MESHCERT_JAR%" dev.meshcert.cli.Start
set MESHCERT_START=%MESHCERT_TUNED% %MESHCERT_MAIN%
rem A trial start would wait for a debugger, unseen.
if not "%MESHCERT_CHOSEN:jdwp=%"=="%MESHCERT_CHOSEN%" exit /b 0

set "MESHCERT_ARCHIVE=%MESHCERT_CACHE%\run.jsa"
if defined MESHCERT_sample set "MESHCERT_ARCHIVE=%MESHCERT_CACHE%\%~1.jsa"
set MESHCERT_TRIAL=-Xshare:on "-XX:SharedArchiveFile=%MESHCERT_ARCHIVE%" --dry-run %MESHCERT_MAIN%

rem Java exits 1 when it cannot start, which is a verdict, so it first starts without running the program.
%MESHCERT_TUNED% %MESHCERT_TRIAL% <nul >nul 2>&1 && goto archived
%MESHCERT_TUNED% --dry-run %MESHCERT_MAIN% <nul >nul 2>&1 || goto refused
if not defined MESHCERT_sample exit /b 0
if exist "%MESHCERT_ARCHIVE%.failed" exit /b 0
rem Where only the user's options rule the archive out, a new one would not fit either.
%MESHCERT_PLAIN% %MESHCERT_TRIAL% <nul >nul 2>&1 && exit /b 0

rem Saves the classes that the sample loads, ready to be mapped.
set "MESHCERT_WORK=%MESHCERT_ARCHIVE%.%RANDOM%%TIME:~-2%"
mkdir "%MESHCERT_WORK%" 2>nul || exit /b 0
pushd "%~dp0"
%MESHCERT_PLAIN% "-XX:DumpLoadedClassList=%MESHCERT_WORK%\list" %MESHCERT_MAIN% %MESHCERT_sample% --out "%MESHCERT_WORK%" <nul >nul 2>&1
popd
%MESHCERT_PLAIN% -Xshare:dump "-XX:SharedClassListFile=%MESHCERT_WORK%\list" "-XX:SharedArchiveFile=%MESHCERT_WORK%\jsa" -cp "%MESHCERT_JAR%" <nul >nul 2>&1 || type nul >"%MESHCERT_ARCHIVE%.failed"
rem Java makes its archives read-only.
del /f /q "%MESHCERT_ARCHIVE%" >nul 2>&1
move /y "%MESHCERT_WORK%\jsa" "%MESHCERT_ARCHIVE%" >nul 2>&1
rmdir /s /q "%MESHCERT_WORK%" 2>nul
if not exist "%MESHCERT_ARCHIVE%" exit /b 0

:archived
set MESHCERT_START=%MESHCERT_TUNED% "-XX:SharedArchiveFile=%MESHCERT_ARCHIVE%" -Xlog:cds=off %MESHCERT_MAIN%
exit /b 0

:refused
echo meshcert: Java did not start. It must be version 17 or later, on the PATH or under JAVA_HOME, and accept JAVA_OPTS. 1>&2
%MESHCERT_TUNED% --dry-run %MESHCERT_MAIN% <nul 1>&2
exit /b 2

:yield_to
call set "MESHCERT_REST=%%MESHCERT_CHOSEN:-XX:+Use%1GC=%%"
if not "%MESHCERT_REST%"=="%MESHCERT_CHOSEN%" set "MESHCERT_collector="
exit /b 0
