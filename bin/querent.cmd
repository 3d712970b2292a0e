@echo off
rem Starts Querent on Windows, from the unpacked archive or from a checkout after "mvn package".
rem QUERENT_JAVA_OPTS adds JVM options, such as -Xmx8g. bin/querent gives the reasons for the others.
setlocal DisableDelayedExpansion

set "QUERENT_JAVA=java"
if defined JAVA_HOME set "QUERENT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%QUERENT_JAVA%" goto nojava
if not defined JAVA_HOME where /q java || goto nojava

set "QUERENT_JARS=%~dp0..\lib\*"
if exist "%~dp0..\lib\" goto start
set "QUERENT_JARS=%~dp0..\cli\target\classes;%~dp0..\cli\target\lib\*"
if exist "%~dp0..\cli\target\lib\" goto start
echo querent: the program is not built; run mvn -DskipTests package 1>&2
exit /b 1

:start
"%QUERENT_JAVA%" -XX:MaxRAMPercentage=75 -XX:-UsePerfData -Xlog:disable -XX:+UseSerialGC -Xmn8m -Xms96m ^
  -XX:CompileCommand=quiet "-XX:CompileCommand=dontinline,org.querent.lm.internal.compact.CompactModel::score" ^
  --enable-native-access=ALL-UNNAMED %QUERENT_JAVA_OPTS% -cp "%QUERENT_JARS%" org.querent.cli.Main %*
exit /b %ERRORLEVEL%

:nojava
echo querent: Java 17 or later is needed, on the PATH or in JAVA_HOME 1>&2
exit /b 1
