<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.querent</groupId>
    <artifactId>querent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>querent-lm-query</artifactId>
  <description>Queries of memory-mapped n-gram language models</description>

  <dependencies>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-native</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-io</artifactId>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-io</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals><goal>test-jar</goal></goals>
            <configuration><skip>false</skip></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
