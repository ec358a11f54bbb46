<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.onsetry</groupId>
    <artifactId>onsetry</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>onsetry-decoding</artifactId>
  <description>The pipeline from samples to predictions, and model bundles.</description>

  <dependencies>
    <dependency>
      <groupId>org.joml</groupId>
      <artifactId>joml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tribuo</groupId>
      <artifactId>tribuo-util-onnx</artifactId>
    </dependency>
    <dependency>
      <groupId>org.onsetry</groupId>
      <artifactId>onsetry-testing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
