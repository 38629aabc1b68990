@echo off
rem Runs meshcert from a checkout on Windows, and builds the jar first when it is missing or stale.
setlocal DisableDelayedExpansion
set "MESHCERT_ROOT=%~dp0"
set "MESHCERT_JAR=%~dp0target\meshcert.jar"
set "MESHCERT_CACHE=%~dp0target"
if not exist "%MESHCERT_JAR%" goto build
rem Folders count too, since deleting a file changes only its folder's time.
powershell -NoProfile -NonInteractive -Command "$built = (Get-Item -LiteralPath $env:MESHCERT_JAR).LastWriteTimeUtc; $inputs = 'pom.xml', 'src\main', 'features', 'vectors' | ForEach-Object { $env:MESHCERT_ROOT + $_ }; $all = @(Get-Item -LiteralPath $inputs) + @(Get-ChildItem -Recurse -LiteralPath $inputs[1..3]); if ($all | Where-Object { $_.LastWriteTimeUtc -gt $built }) { exit 7 }" <nul >nul 2>&1
if not "%ERRORLEVEL%"=="7" goto run

:build
where /q mvn && goto maven
echo meshcert: needs Maven on the PATH to build the jar 1>&2
exit /b 2

:maven
echo meshcert: building the jar 1>&2
rem An empty folder keeps deleted files out of the jar, and the move keeps a half-written jar from being seen.
set "MESHCERT_SCRATCH=%~dp0target\launcher-%RANDOM%%TIME:~-2%"
pushd "%MESHCERT_ROOT%"
call mvn -B -q "-Dmaven.test.skip=true" "-Dmeshcert.buildDirectory=%MESHCERT_SCRATCH%" package <nul 1>&2 && move /y "%MESHCERT_SCRATCH%\meshcert.jar" "%MESHCERT_JAR%" >nul
set "MESHCERT_BUILT=%ERRORLEVEL%"
popd
rmdir /s /q "%MESHCERT_SCRATCH%" 2>nul
if "%MESHCERT_BUILT%"=="0" goto run
echo meshcert: the build failed, or the jar is in use 1>&2
exit /b 2

:run
call "%MESHCERT_ROOT%src\main\launcher\prepare.cmd" %1
if errorlevel 1 exit /b 2
%MESHCERT_START% %*
exit /b %ERRORLEVEL%
