@echo off
rem Runs meshcert on Windows from an unpacked archive, which may be read-only.
setlocal DisableDelayedExpansion
set "MESHCERT_JAR=%~dp0..\lib\meshcert.jar"
set "MESHCERT_CACHE=%LOCALAPPDATA%\meshcert"
call "%~dp0..\lib\prepare.cmd" %1
if errorlevel 1 exit /b 2
%MESHCERT_START% %*
exit /b %ERRORLEVEL%
