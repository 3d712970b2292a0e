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
  <artifactId>querent-spark</artifactId>
  <description>Training, decoding and rescoring on Apache Spark</description>

  <properties>
    <test.options>-Xmx2g -XX:TieredStopAtLevel=1 "@${project.basedir}/java-options"</test.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Left to Maven, these two would count as provided by Spark, and the submit jar would lack them. -->
    <dependency>
      <groupId>commons-io</groupId>
      <artifactId>commons-io</artifactId>
      <version>2.22.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-lang3</artifactId>
      <version>3.20.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-cli</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.querent</groupId>
      <artifactId>querent-io</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- For bin/querent: all that local mode needs, Spark too, in target/lib. -->
      <id>with-spark</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>default</id>
                <configuration>
                  <includeScope>compile</includeScope>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- For spark-submit: all but Spark, in target/querent-spark.jar. -->
      <id>submit</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <version>3.6.2</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals><goal>shade</goal></goals>
                <configuration>
                  <outputFile>${project.build.directory}/querent-spark.jar</outputFile>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <filters>
                    <filter>
                      <artifact>*:*</artifact>
                      <excludes>
                        <exclude>**/module-info.class</exclude>
                        <exclude>META-INF/versions/**</exclude>
                        <exclude>**/*.dSYM/**</exclude>
                        <exclude>**/*.pdb</exclude>
                      </excludes>
                    </filter>
                  </filters>
                  <!-- A cluster has its own versions of these, and they come first on the class path. -->
                  <relocations>
                    <relocation>
                      <pattern>com.fasterxml.jackson</pattern>
                      <shadedPattern>org.querent.shaded.jackson</shadedPattern>
                    </relocation>
                    <relocation>
                      <pattern>org.apache.commons</pattern>
                      <shadedPattern>org.querent.shaded.commons</shadedPattern>
                    </relocation>
                    <relocation>
                      <pattern>org.tukaani</pattern>
                      <shadedPattern>org.querent.shaded.tukaani</shadedPattern>
                    </relocation>
                    <relocation>
                      <pattern>it.unimi</pattern>
                      <shadedPattern>org.querent.shaded.unimi</shadedPattern>
                    </relocation>
                  </relocations>
                  <transformers>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                      <mainClass>org.querent.spark.Main</mainClass>
                    </transformer>
                  </transformers>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
