using Wavemend.Contracts.Messages;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;

namespace Wavemend.Outside.Tests.Pipeline;

/// <summary>Sends jobs to a site in a seeded disorder, while its workers, broker and store suffer faults.</summary>
internal sealed class Storm(Site site, int jobs, int kills, int seed)
{
    private static readonly string[] Workers = ["ingest", "trainer", "evaluator"];

    /// <summary>Longer than a session, so that Ingest loses its partitions, and as long as a lease.</summary>
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(8);

    private readonly Random random = new(seed);
    private int killedInsideCalls;

    /// <summary>The other kills fall on any worker, whatever it is doing.</summary>
    public int KillsInsideCalls => kills / 2;

    /// <summary>Of each kind: the broker's and the store's.</summary>
    public int Outages => 1 + kills / 20;

    public int Terminations => 2 * Outages;

    /// <summary>A third Trainer is added, and at the next of these removed.</summary>
    public int Scalings => 2 + kills / 5;

    /// <summary>Sends the same jobs to another site, once each and in order.</summary>
    public void SendCalmly(Site calm) => Enumerable.Range(0, jobs).ToList().ForEach(number => SendWhole(calm, number));

    public void Blow()
    {
        foreach (var worker in Workers)
        {
            site.Start(worker, 0);
            site.Start(worker, 1);
        }

        var faults = Shuffled(
        [
            .. Enumerable.Repeat(KillInsideACall, KillsInsideCalls),
            .. Enumerable.Repeat(() => Replace("KILL"), kills - KillsInsideCalls),
            .. Enumerable.Repeat(() => Replace("TERM"), Terminations),
            .. Enumerable.Repeat(Scale, Scalings),
            .. Enumerable.Repeat(() => During(() => site.SignalBroker("STOP"), () => site.SignalBroker("CONT")), Outages),
            .. Enumerable.Repeat(() => During(site.UnmountStore, site.MountStore), Outages),
        ]);

        // Each message is late by up to a dozen places, and a third of them come again at any later time.
        var sendings = Enumerable.Range(0, jobs - KillsInsideCalls).SelectMany(number => Sendings(site, number))
            .Select((send, place) => (Send: send, Due: place + 12 * random.NextDouble())).ToList();
        var repeats = sendings.Where(_ => random.Next(3) == 0).Select(once => once with { Due = once.Due + random.Next(sendings.Count) });
        var queue = new Queue<Action>(sendings.Concat(repeats.ToList()).OrderBy(sending => sending.Due).Select(sending => sending.Send));
        foreach (var (done, fault) in faults.Index())
        {
            for (var share = Math.Ceiling((double)queue.Count / (faults.Length - done)); share > 0; share--)
            {
                queue.Dequeue()();
            }

            Litter();
            fault();
        }
    }

    /// <summary>The acts that send one job: its candidate, and the parts of its observation.</summary>
    private static List<Action> Sendings(Site to, int number) =>
    [
        () => to.Client.Send(Site.Job(number, ObservationOf(number)), default),
        .. SmallJob.Parts(name: ObservationOf(number)).Select(Action (part) => () => to.Client.Send([part], default)),
    ];

    /// <summary>Two jobs share an observation, and each sends all of it.</summary>
    private static string ObservationOf(int number) => $"data-{number / 2}";

    private static void SendWhole(Site to, int number) => Sendings(to, number).ForEach(send => send());

    private static void During(Action begin, Action end)
    {
        begin();
        Thread.Sleep(Outage);
        end();
    }

    private Action[] Shuffled(Action[] actions)
    {
        random.Shuffle(actions);
        return actions;
    }

    private void Replace(string signal) => site.Replace(Workers[random.Next(Workers.Length)], random.Next(2), signal);

    private void Scale()
    {
        if (site.Runs("trainer", 2))
        {
            site.Stop("trainer", 2, "TERM");
        }
        else
        {
            site.Start("trainer", 2);
        }
    }

    /// <summary>A job of its own makes sure that there is a call to hold, though any job's call may be the one.</summary>
    private void KillInsideACall()
    {
        List<CallNote> Held() => site.Calls.FindAll(call => call.Held);

        site.HoldACall();
        SendWhole(site, jobs - KillsInsideCalls + killedInsideCalls);
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => Held().Count > killedInsideCalls), site.Logs);
        site.Replace("trainer", Held()[killedInsideCalls++].Replica, "KILL");
    }

    /// <summary>Sends garbage, a message that is cut short, and an old message between the workers once more.</summary>
    private void Litter()
    {
        Topic[] topics = [Topic.Segments, Topic.Candidates, Topic.TrainingRequests, Topic.Models];
        var (garbage, whole) = (new byte[random.Next(1, 2000)], Segment.Write(SmallJob.Parts()[0]).ToBytes());
        random.NextBytes(garbage);
        site.Client.Cluster.Send(topics[random.Next(4)], "bad", garbage, default);
        site.Client.Cluster.Send(topics[random.Next(4)], "bad", whole[..random.Next(1, whole.Length)], default);

        var (topic, pick) = (topics[random.Next(2, 4)], random.Next());
        if (site.Client.Read(topic, bytes => StepMessage.Read(bytes, topic.Format), follow: false, default).ToList() is [_, ..] old)
        {
            site.Client.Cluster.Send(topic, $"late-{pick}", old[pick % old.Count].Place.Value, default);
        }
    }
}
