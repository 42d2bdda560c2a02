// A web server that sheds load when the predicted p99 of its requests would pass a target.
//   dotnet run --project examples/AdmissionController -- --port 5080
//   curl http://127.0.0.1:5080/work
using System.Net;
using PsSymbolic.Examples;
using PsSymbolic.Numeric;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.WebHost.ConfigureKestrel(server => server.Listen(IPAddress.Loopback, builder.Configuration.GetValue("port", 5080)));
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

// Seconds of work in a request. For your own, use JobSizes.FromSamples with times measured on an idle server.
JobSizes work = JobSizes.Exponential(mean: 0.05);
var admission = new Admission(work, targetSeconds: builder.Configuration.GetValue("target", 1.0));

WebApplication app = builder.Build();
foreach (string caveat in admission.Fit.Caveats)
{
    Console.Error.WriteLine($"The predicted p99 misses its tolerance. {caveat}");
}

app.MapGet("/status", () =>
{
    double rate = admission.ArrivalRate;
    return new { ArrivalRate = rate, PredictedP99 = admission.PredictP99(rate), admission.TargetSeconds };
});
app.MapGet("/work", (HttpResponse response) =>
{
    if (admission.TryAdmit())
    {
        return Results.Text("done\n");
    }

    response.Headers.RetryAfter = "1";
    return Results.Text("Too busy to answer in time.\n", statusCode: StatusCodes.Status503ServiceUnavailable);
});
app.Run();
