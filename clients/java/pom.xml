<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.onsetry</groupId>
    <artifactId>onsetry</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>onsetry-client</artifactId>
  <description>A short Java client to copy. The release suite runs it against a server.</description>

  <dependencies>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
