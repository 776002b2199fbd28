using Kusi.Analysis.Economics;
using Kusi.Analysis.Sizing;

namespace Kusi.Reports.Sizing;

/// <summary>The recommended system as an investment.</summary>
internal static class MoneySection
{
    public static void Add(Report report, SizingStudy study, Words words)
    {
        var (prices, finance) = (study.Inputs.Project.Prices, study.Inputs.Project.Economics);
        var measures = new Table("economics", "Against buying the same energy from the grid", "Measure", "Bill alone",
            "Bill and CO₂");
        void Row(string name, Func<Appraisal, double> measure, int digits) =>
            measures.Row(name, Math.Round(measure(study.GridOnly), digits), Math.Round(measure(study.Appraisal), digits));
        Row($"Net present value ({words.Currency})", one => one.Npv, 0);
        Row("Internal rate of return (%)", one => one.IrrPct, 1);
        Row("Simple payback (years)", one => one.PaybackYears, 1);
        Row("Discounted payback (years)", one => one.DiscountedPaybackYears, 1);
        Row("Accounting return (%)", one => one.AccountingReturnPct, 1);
        Row("Profitability index", one => one.ProfitabilityIndex, 2);

        double balance = 0;
        Column Money(string name) => (name, "#,0;−#,0;0");
        report.Heading("Money")
            .Paragraph($"Over {finance.Years} years the system serves {study.Appraisal.ServedKwh:#,0} kWh. From the grid that "
                + $"would cost {words.Money(study.GridCostAvoided)} and emit {study.Co2AvoidedT:0.00} t of CO₂. The last column "
                + $"values that CO₂ at {words.Money(prices.Co2PerT)} a tonne, which the owner is unlikely to be paid. Neither "
                + "counts the cost of a connection. A dash means that it never pays back.")
            .Table(measures)
            .Table(new Table(
                    "cash_flow", $"Cash flow in {words.Currency}, in today's money", "Year", Money("Bought"), Money("Upkeep"),
                    Money("Salvage"),
                    Money("Bill avoided"), Money("CO₂ value"), Money("Net"), Money("Discounted"), Money("Discounted so far"))
                .Rows(study.Appraisal.CashFlow.Zip(study.GridOnly.CashFlow, (year, bill) => (Year: year, Bill: bill.Avoided)),
                    at =>
                [
                    at.Year.Year, at.Year.Bought, at.Year.Upkeep, at.Year.Salvage, at.Bill, at.Year.Avoided - at.Bill, at.Year.Net,
                    at.Year.Net * at.Year.Discount, balance += at.Year.Net * at.Year.Discount,
                ]));
    }
}
