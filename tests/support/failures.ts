// What Spark, YARN and sparkmagic print when a session does not start.

export const executorTooLarge = (heap, overhead, max) =>
  `Exception in thread "main" java.lang.IllegalArgumentException: Required executor memory (${heap} MB), offHeap memory (0) MB, overhead (${overhead} MB), and PySpark memory (0 MB) is above the max threshold (${max} MB) of this cluster! Please check the values of 'yarn.scheduler.maximum-allocation-mb' and/or 'yarn.nodemanager.resource.memory-mb'.`;

export const MASTER_LIMIT =
  "[Tue Jan 02 10:00:00 +0000 2024] Application is added to the scheduler and is not yet activated. Queue's AM resource limit exceeded.  Details : AM Partition = <DEFAULT_PARTITION>; AM Resource Request = <memory:2048, vCores:1>; Queue Resource Limit for AM = <memory:11264, vCores:1>; User AM Resource Limit of the queue = <memory:11264, vCores:1>; Queue AM Resource Usage = <memory:10240, vCores:4>; ";

export const activated = used =>
  `[Tue Jan 02 10:00:00 +0000 2024] Application is Activated, waiting for resources to be assigned for AM.  Details : AM Partition = <DEFAULT_PARTITION> ; Partition Resource = <memory:102400, vCores:30> ; Queue's Absolute capacity = 50.0 % ; Queue's Absolute used capacity = ${used} % ; Queue's Absolute max capacity = 100.0 % ; `;

export const dead = log =>
  `Session 1 unexpectedly reached final status 'dead'. See logs:\nstdout: \n\nstderr: \n${log}`;

export const fatal = error =>
  `The code failed because of a fatal error:\n\t${error}.\n\nSome things to try:\na) Make sure Spark has enough available resources for Jupyter to create a Spark context.\nb) Contact your Jupyter administrator to make sure the Spark magics library is configured correctly.\nc) Restart the kernel.\n`;
