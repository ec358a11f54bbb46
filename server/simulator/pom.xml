<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.onsetry</groupId>
    <artifactId>onsetry</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>onsetry-simulator</artifactId>
  <description>A simulated participant and a headless renderer, which talk only LSL and gRPC.</description>

  <dependencies>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java-util</artifactId>
    </dependency>
    <dependency>
      <groupId>org.joml</groupId>
      <artifactId>joml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-inprocess</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-testing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
