@echo off
rem Starts msged @VERSION@. The folder "program" must stay beside this file.
setlocal DisableDelayedExpansion
set "DENO_NO_UPDATE_CHECK=1"
call :locate
"%MSGED_PROGRAM%\deno.exe" run @FLAGS@ "%MSGED_PROGRAM%\msged.js" %*
exit /b %errorlevel%

rem Outside a subroutine, the script's folder is wrong if it was called in quotes through the PATH.
:locate
set "MSGED_PROGRAM=%~dp0program"
exit /b
