using Xunit.Abstractions;

namespace Grader.Tests;

public class GraderTests(ITestOutputHelper output)
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Submissions");

    [Fact]
    public void EverySubmissionIsReportedOn()
    {
        var grades = new Marker(Marker.Limits).GradeFolder(Folder);

        output.WriteLine(string.Join("\n\n", grades.Select(grade => grade.Feedback)));
        Assert.Equal(
            [
                "chatty.s       0/4  no values: OutputLimit",
                "copied.s       0/4  assembling: failed",
                "endless.s      1/4  three values: StepLimit",
                "greedy.s       0/4  no values: MemoryLimit",
                "halfwords.s    3/4  large values: failed",
                "lucky.s        0/4  no values: UnsetValue",
                "misnamed.s     0/4  assembling: failed",
                "right.s        4/4",
                "typo.s         0/4  assembling: failed",
            ],
            grades.Select(grade => grade.Summary));
    }

    [Fact]
    public void OnlyACheckedRunCatchesTheLuckyOne() =>
        Assert.Empty(new Marker(Marker.Limits with { Checked = false }).GradeFile(PathOf("lucky.s")).Failures);

    [Theory]
    [InlineData("typo.s", "typo.s(9,9): error ASM0002")]
    [InlineData("copied.s", "cannot include '../right/right.s'")]
    [InlineData("misnamed.s", "there is no label 'sum'")]
    [InlineData("lucky.s", "the result depends on %o2, which nothing had written")]
    [InlineData("endless.s", "still running after 1000000 steps")]
    [InlineData("halfwords.s", "Expected: 30000")]
    public void FeedbackSaysWhatToMend(string submission, string advice) =>
        Assert.Contains(advice, new Marker(Marker.Limits).GradeFile(PathOf(submission)).Feedback);

    private static string PathOf(string submission) => Path.Combine(Folder, Path.GetFileNameWithoutExtension(submission), submission);
}
