using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Labeling.Results.Tests;

/// <summary>A fact that needs Chromium, reported as skipped where it is not on PATH.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.Executable is null ? "chromium is not on PATH" : null;
}

/// <summary>Headless Chromium with a laptop's screen, driven through its DevTools protocol with real key and mouse events.</summary>
public sealed class Browser : IAsyncLifetime, IDisposable
{
    private const int ScreenWidth = 1366, ScreenHeight = 680;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];
    private readonly TempFolder profile = new();
    private readonly ClientWebSocket socket = new();
    private Process? process;
    private string? session;
    private int lastId;

    public static string? Executable { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    /// <summary>Console messages, uncaught errors and requests for anything but the page, since it was opened.</summary>
    public List<string> Complaints { get; } = [];

    public async Task InitializeAsync()
    {
        if (Executable is null)
        {
            return;
        }

        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--remote-debugging-port=0", $"--user-data-dir={profile.Root}", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        process = Process.Start(new ProcessStartInfo(Executable, flags) { RedirectStandardError = true })!;
        string line;
        do
        {
            line = await process.StandardError.ReadLineAsync().WaitAsync(Patience) ?? throw new InvalidOperationException("Chromium ended before it listened.");
        }
        while (!line.StartsWith("DevTools listening on ", StringComparison.Ordinal));

        _ = process.StandardError.ReadToEndAsync();
        socket.Options.Proxy = null;
        await socket.ConnectAsync(new Uri(line.Split(' ')[^1]), CancellationToken.None);
        var target = await Send("Target.createTarget", new { url = "about:blank" });
        session = (string?)(await Send("Target.attachToTarget", new { targetId = (string?)target["targetId"], flatten = true }))["sessionId"];
        foreach (string domain in new[] { "Page", "Runtime", "Log", "Network" })
        {
            await Send($"{domain}.enable", new { });
        }

        await Send("Emulation.setDeviceMetricsOverride", new { width = ScreenWidth, height = ScreenHeight, deviceScaleFactor = 1, mobile = false });
    }

    public async Task Open(string path)
    {
        Complaints.Clear();
        await Send("Page.navigate", new { url = new Uri(path).AbsoluteUri });
        await Evaluate("new Promise(done => document.readyState === 'complete' ? done() : addEventListener('load', done))");
        await Evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done))))");
    }

    public async Task<JsonNode?> Evaluate(string expression)
    {
        var reply = await Send("Runtime.evaluate", new { expression, returnByValue = true, awaitPromise = true });
        Assert.True(reply["exceptionDetails"] is null, reply.ToJsonString());
        return reply["result"]!["value"];
    }

    public async Task<string[]> Texts(string selector) =>
        (await Evaluate($"[...document.querySelectorAll({JsonSerializer.Serialize(selector)})].map(element => element.innerText ?? element.textContent)")).Deserialize<string[]>()!;

    /// <summary>Moves the mouse to the middle of an element, and returns that place.</summary>
    public async Task<double[]> Point(string selector)
    {
        double[] at = (await Evaluate($$"""
            (element => { element.scrollIntoView({ block: "center" }); const box = element.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; })
            (document.querySelector({{JsonSerializer.Serialize(selector)}}))
            """)).Deserialize<double[]>()!;
        await Send("Input.dispatchMouseEvent", new { type = "mouseMoved", x = at[0], y = at[1] });
        return at;
    }

    /// <summary>Clicks an element, and waits for the file that the page then saves.</summary>
    public async Task<string> Download(string selector, string path)
    {
        await Send("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = Path.GetDirectoryName(path) });
        await Click(selector);
        for (var clock = Stopwatch.StartNew(); new FileInfo(path) is not { Exists: true, Length: > 0 }; await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < Patience, $"{path} was not saved");
        }

        return path;
    }

    /// <summary>Presses the mouse in the middle of an element, and lets go after moving it to the right, if at all.</summary>
    public async Task Click(string selector, int drag = 0)
    {
        double[] at = await Point(selector);
        foreach (var (type, shift) in new[] { ("mousePressed", 0), ("mouseMoved", drag), ("mouseReleased", drag) })
        {
            await Send("Input.dispatchMouseEvent", new { type, x = at[0] + shift, y = at[1], button = "left", clickCount = 1 });
        }
    }

    public async Task Type(string selector, string text)
    {
        await Evaluate($"(box => {{ box.focus(); box.select(); }})(document.querySelector({JsonSerializer.Serialize(selector)}))");
        await Send("Input.insertText", new { text });
    }

    public Task Press(string key) => Send("Input.dispatchKeyEvent", new { type = "keyDown", key });

    public async Task DisposeAsync()
    {
        if (process is not null)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
        }
    }

    public void Dispose()
    {
        process?.Dispose();
        socket.Dispose();
        profile.Dispose();
    }

    private async Task<JsonNode> Send(string method, object parameters)
    {
        using var timeout = new CancellationTokenSource(Patience);
        var request = new JsonObject { ["id"] = ++lastId, ["method"] = method, ["params"] = JsonSerializer.SerializeToNode(parameters) };
        if (session is not null)
        {
            request["sessionId"] = session;
        }

        await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(request), WebSocketMessageType.Text, true, timeout.Token);
        while (true)
        {
            await using var frames = WebSocketStream.CreateReadableMessageStream(socket);
            var message = (await JsonNode.ParseAsync(frames, cancellationToken: timeout.Token))!;
            if ((int?)message["id"] == lastId)
            {
                return message["result"] ?? throw new InvalidOperationException(message.ToJsonString());
            }

            string? happening = (string?)message["method"];
            Assert.NotEqual("Page.javascriptDialogOpening", happening);
            if (happening is "Runtime.exceptionThrown" or "Runtime.consoleAPICalled" or "Log.entryAdded"
                || (happening is "Network.requestWillBeSent" && (string?)message["params"]!["type"] != "Document"))
            {
                Complaints.Add(message.ToJsonString());
            }
        }
    }
}
