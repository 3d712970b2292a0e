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
  <artifactId>querent-decoder</artifactId>
  <description>Graph building, the LM correction, the search, lattices and rescoring</description>

  <dependencies>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-wfst</artifactId>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-lm-query</artifactId>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-lm-train</artifactId>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-acoustic</artifactId>
    </dependency>
    <dependency>
      <groupId>de.sciss</groupId>
      <artifactId>sphinx4-data</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-io</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
