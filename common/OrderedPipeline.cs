using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Labeling.Common;

/// <summary>Maps a stream on several threads, in order, holding only a few chunks at a time.</summary>
internal static class OrderedPipeline
{
    /// <summary>Enough to bridge a slow item or a commit. With more under way, each garbage collection has more to move while all threads stand still.</summary>
    private const int ChunksPerThread = 4;

    /// <summary>
    /// Yields <paramref name="map"/> of each item in the order of <paramref name="source"/>, which is read on the caller's
    /// thread. Each thread has a worker of its own, disposed of at the end if it is disposable. An exception surfaces where
    /// its item would have, after all earlier results. The source is read ahead, so one that waits for its items needs one thread.
    /// Unless it <paramref name="mayWait"/>, one thread works in chunks too: each stage's code then stays in the caches for many items.
    /// </summary>
    public static IEnumerable<TResult> Map<TItem, TWorker, TResult>(
        IEnumerable<TItem> source, int threads, int chunkSize, Func<TWorker> newWorker, Func<TWorker, TItem, TResult> map, bool mayWait = true)
    {
        return threads <= 1 ? Serial() : Parallel();

        IEnumerable<TResult> Serial()
        {
            var worker = newWorker();
            using var owner = worker as IDisposable;
            using var items = source.GetEnumerator();
            while (mayWait && items.MoveNext())
            {
                yield return map(worker, items.Current);
            }

            for (bool more = !mayWait; more;)
            {
                var chunk = new Chunk<TItem, TResult>(chunkSize);
                more = chunk.Fill(items);
                chunk.Run(() => worker, map, CancellationToken.None);
                foreach (var result in chunk.Results)
                {
                    yield return result;
                }

                chunk.Failure?.Throw();
            }
        }

        IEnumerable<TResult> Parallel()
        {
            using var pool = new Pool<TItem, TWorker, TResult>(threads, newWorker, map);
            using var items = source.GetEnumerator();
            var pending = new Queue<Chunk<TItem, TResult>>();
            bool more = true;
            while (more || pending.Count > 0)
            {
                while (more && pending.Count < threads * ChunksPerThread)
                {
                    var next = new Chunk<TItem, TResult>(chunkSize);
                    more = next.Fill(items);
                    pending.Enqueue(next);
                    pool.Add(next);
                }

                var chunk = pending.Dequeue();
                pool.HelpUntil(chunk.Done.Task);
                foreach (var result in chunk.Results)
                {
                    yield return result;
                }

                chunk.Failure?.Throw();
            }
        }
    }

    private sealed class Chunk<TItem, TResult>(int size)
    {
        public List<TItem> Items { get; } = new(size);

        public List<TResult> Results { get; } = new(size);

        public TaskCompletionSource Done { get; } = new();

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>Returns whether the source may hold more.</summary>
        public bool Fill(IEnumerator<TItem> source)
        {
            try
            {
                while (Items.Count < size && source.MoveNext())
                {
                    Items.Add(source.Current);
                }
            }
            catch (Exception error)
            {
                Failure = ExceptionDispatchInfo.Capture(error);
            }

            return Items.Count == size;
        }

        public void Run<TWorker>(Func<TWorker> worker, Func<TWorker, TItem, TResult> map, CancellationToken stopping)
        {
            try
            {
                for (int i = 0; i < Items.Count && !stopping.IsCancellationRequested; i++)
                {
                    Results.Add(map(worker(), Items[i]));
                }
            }
            catch (Exception error)
            {
                Failure = ExceptionDispatchInfo.Capture(error);
            }

            Done.SetResult();
        }
    }

    /// <summary>The caller's thread counts as one of the threads: it maps chunks whenever it would otherwise wait.</summary>
    private sealed class Pool<TItem, TWorker, TResult> : IDisposable
    {
        private readonly BlockingCollection<Chunk<TItem, TResult>> queue = [];
        private readonly Func<TWorker, TItem, TResult> map;
        private readonly Lazy<TWorker>[] workers;
        private readonly Thread[] threads;
        private readonly CancellationTokenSource stopping = new();

        public Pool(int threadCount, Func<TWorker> newWorker, Func<TWorker, TItem, TResult> map)
        {
            this.map = map;
            workers = [.. Enumerable.Range(0, threadCount).Select(_ => new Lazy<TWorker>(newWorker))];
            threads = [.. workers.Skip(1).Select(worker => new Thread(() => Serve(worker)) { IsBackground = true })];
            Array.ForEach(threads, thread => thread.Start());
        }

        public void Add(Chunk<TItem, TResult> chunk) => queue.Add(chunk);

        public void HelpUntil(Task done)
        {
            while (!done.IsCompleted && queue.TryTake(out var chunk))
            {
                Run(workers[0], chunk);
            }

            done.Wait();
        }

        public void Dispose()
        {
            stopping.Cancel();
            queue.CompleteAdding();
            Array.ForEach(threads, thread => thread.Join());
            queue.Dispose();
            stopping.Dispose();
            foreach (var worker in workers.Where(worker => worker.IsValueCreated))
            {
                (worker.Value as IDisposable)?.Dispose();
            }
        }

        private void Serve(Lazy<TWorker> worker)
        {
            foreach (var chunk in queue.GetConsumingEnumerable())
            {
                Run(worker, chunk);
            }
        }

        private void Run(Lazy<TWorker> worker, Chunk<TItem, TResult> chunk) => chunk.Run(() => worker.Value, map, stopping.Token);
    }
}
