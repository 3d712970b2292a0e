package org.querent.spark.internal.train;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.KryoSerializer;
import scala.Tuple2;
import scala.math.Ordering$;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Sorts {@link Rows} on the executors, which spill to their disks what does not fit. */
final class Sorts {
  private Sorts() {}

  /** Rows with the same first {@code words} words come to one partition, in the order of bytes. */
  static JavaRDD<byte[]> sort(JavaRDD<byte[]> rows, int words, int partitions) {
    ClassTag<byte[]> bytes = ClassTag$.MODULE$.apply(byte[].class);
    ClassTag<Void> nothing = ClassTag$.MODULE$.apply(Void.class);
    var pairs = rows.mapToPair(row -> new Tuple2<byte[], Void>(row, null));
    var conf = rows.context().getConf().set("spark.kryo.referenceTracking", "false");
    return new ShuffledRDD<>(
            pairs.rdd(), new ByFirstWords(words, partitions), bytes, nothing, nothing)
        .setKeyOrdering(Ordering$.MODULE$.comparatorToOrdering(new ByBytes()))
        .setSerializer(new KryoSerializer(conf.set("spark.kryo.registrationRequired", "false")))
        .toJavaRDD()
        .map(Tuple2::_1);
  }

  private static final class ByBytes implements Comparator<byte[]>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public int compare(byte[] one, byte[] other) {
      return Arrays.compareUnsigned(one, other);
    }
  }

  private static final class ByFirstWords extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int words;
    private final int partitions;

    ByFirstWords(int words, int partitions) {
      this.words = words;
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object row) {
      return Math.floorMod(Rows.hash((byte[]) row, words), partitions);
    }
  }
}
