import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Jobs that scale differently. Their tasks wait, so that two cores can stand in for many, and are long enough for a busy
 * machine not to blur them.
 */
final class Shapes {
  static void run(String name, JavaSparkContext context) throws Exception {
    switch (name) {
      case "even" -> waiting(context, 48, task -> 12_000).count();
      case "long-tail" -> {
        Random random = new Random(1);
        waiting(context, 36, task -> task == 20 ? 144_000 : 3000 + random.nextInt(18_000)).count();
      }
      case "narrow-then-wide" -> {
        for (int stage = 0; stage < 3; stage++) {
          waiting(context, 1, task -> 24_000).count();
        }
        waiting(context, 32, task -> 12_000).count();
      }
      case "side-by-side" -> waiting(context, 5, task -> 36_000)
          .cogroup(waiting(context, 3, task -> 66_000), 12)
          .foreachPartition(rows -> Thread.sleep(15_000));
      case "notebook" -> {
        waiting(context, 5, task -> 30_000).count();
        Thread.sleep(20_000);
        waiting(context, 20, task -> 9000).groupByKey(6).foreachPartition(rows -> Thread.sleep(24_000));
        Thread.sleep(20_000);
        waiting(context, 2, task -> 42_000).count();
      }
      default -> throw new IllegalArgumentException(name);
    }
  }

  /** A stage whose tasks each wait for so many ms. */
  static JavaPairRDD<Integer, Integer> waiting(JavaSparkContext context, int tasks, IntUnaryOperator ms) {
    return context.parallelize(Jobs.numbers(tasks).stream().map(ms::applyAsInt).toList(), tasks)
        .mapToPair(time -> {
          Thread.sleep(time);
          return new Tuple2<>(time, time);
        });
  }
}
