<!-- Quiet by default. Pass -Ddetent.test.log=INFO to see what the code under test says. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{30} %msg%n</pattern>
    </encoder>
  </appender>
  <root level="${detent.test.log:-ERROR}">
    <appender-ref ref="console"/>
  </root>
</configuration>
