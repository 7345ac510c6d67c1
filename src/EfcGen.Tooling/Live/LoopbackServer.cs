using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Live;

/// <summary>
/// Serves the page to this machine alone. Any web page can make a browser send a request here, so every address holds a secret
/// that only the terminal shows, and a request that names another host or origin is refused.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    const int LongestBody = 4096;

    readonly HttpListener listener = new();
    readonly string secret = RandomNumberGenerator.GetHexString(32, lowercase: true);
    readonly string host;
    readonly LivePage page;

    /// <param name="page">What to serve.</param>
    /// <param name="port">Null for any that is free.</param>
    public LoopbackServer(LivePage page, int? port)
    {
        (this.page, host) = (page, $"127.0.0.1:{port ?? FreePort()}");
        listener.Prefixes.Add($"http://{host}/");
        try
        {
            listener.Start();
        }
        catch (HttpListenerException failure)
        {
            throw new UsageException($"The page cannot be served at {host}: {failure.Message}. Choose another port with --listen.");
        }

        _ = Task.Run(Listen);
    }

    public string Address => $"http://{host}/{secret}/";

    public void Dispose() => listener.Close();

    static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    async Task Listen()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync().ConfigureAwait(false);
            _ = Task.Run(() => Serve(context));
        }
    }

    void Serve(HttpListenerContext context)
    {
        using var response = context.Response;

        // What the page is told if there is an exception.
        response.StatusCode = 500;
        var answer = Answer(context.Request);
        response.StatusCode = answer.Status;

        // The listener now and then drops a request that arrives on a connection which it keeps open.
        response.KeepAlive = false;
        response.ContentType = $"{answer.Type}; charset=utf-8";
        response.Headers["Cache-Control"] = "no-store";
        response.Headers["Content-Security-Policy"] = "default-src 'self'; img-src data:; frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["X-Content-Type-Options"] = "nosniff";
        if (answer.FileName is not null)
        {
            response.Headers["Content-Disposition"] = $"attachment; filename=\"{answer.FileName}\"";
        }

        var bytes = Encoding.UTF8.GetBytes(answer.Text);
        response.ContentLength64 = bytes.Length;
        response.OutputStream.Write(bytes);
    }

    Response Answer(HttpListenerRequest request)
    {
        if (!IPAddress.IsLoopback(request.RemoteEndPoint.Address) || request.UserHostName != host
            || (request.Headers["Origin"] is { } origin && origin != $"http://{host}")
            || request.Url!.AbsolutePath.Split('/') is not ["", var given, var name]
            || !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(secret)))
        {
            return Response.Refusal(403, "Open the address that efcgen live printed.");
        }

        if (request.HttpMethod == "GET")
        {
            return page.Get(name);
        }

        if (request is not { HttpMethod: "POST", ContentType: "application/json", ContentLength64: >= 0 and <= LongestBody })
        {
            return Response.Refusal(400, $"A change is a POST of at most {LongestBody} bytes of application/json.");
        }

        using var body = new StreamReader(request.InputStream);
        return page.Post(name, body.ReadToEnd());
    }
}
