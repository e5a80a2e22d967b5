<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dualgap</groupId>
    <artifactId>dualgap-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dualgap-partitioning</artifactId>
  <description>Shards on Spark executors, the rounds that run over them, and checkpoints.</description>

  <properties>
    <test.jvm>-Xmx1g ${short.jobs}</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.dualgap</groupId>
      <artifactId>dualgap-methods</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_${scala.binary.version}</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-client-api</artifactId>
      <version>${hadoop.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
