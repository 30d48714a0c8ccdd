#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text/strings.hpp"
#include "models/version.hpp"
#include "postproc/report/report.hpp"

namespace groutflow {
namespace {

constexpr std::string_view style = R"(
body { font: 16px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 74rem;
       margin: 2rem auto; padding: 0 1.2rem; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.7rem }
h2 { font-size: 1.15rem; margin: 1.8rem 0 .5rem }
.kind, figcaption span, footer { color: #595959 }
.kind { margin: 0 0 1rem }
#answer, #warnings { padding: .4rem 1rem; margin: 1rem 0; border-left: 5px solid }
#answer { background: #eef6fb; border-color: #0072b2; font-size: 1.08rem }
#warnings { background: #fdf5e4; border-color: #e69f00 }
#answer p, #warnings h2, #warnings ul { margin: .4rem 0 }
.table { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { text-align: left; padding: .2rem 1.4rem .2rem 0; border-bottom: 1px solid #ddd; vertical-align: top }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 28rem), 1fr)); gap: 1.5rem }
figure { margin: 0; break-inside: avoid }
figure svg { width: 100%; height: auto }
pre { background: #f5f5f5; padding: .8rem; overflow-x: auto }
footer { margin: 2rem 0 }
)";

std::string escaped(std::string_view text) {
  std::string safe(text);
  for (const auto& [sign, entity] :
       {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}})
    replace_all(safe, sign, entity);
  return safe;
}

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
}

std::string html_table(const TextTable& table) {
  std::string text = element("h2", table.title) + "\n<div class=\"table\"><table>\n";
  const auto add = [&text](const std::vector<std::string>& cells, std::string_view tag) {
    text += "<tr>";
    for (const std::string& cell : cells) text += element(tag, cell);
    text += "</tr>\n";
  };
  if (!table.headings.empty()) add(table.headings, "th");
  for (const std::vector<std::string>& row : table.rows) add(row, "td");
  return text + "</table></div>\n";
}

/// Prepares an SVG picture for embedding in the page. The prologue and namespaces are dropped, and
/// each id gets a prefix so that it is unique among the page's pictures.
std::string inline_picture(std::string_view svg, std::string_view title, std::size_t number) {
  const std::size_t box = svg.find("viewBox=\"");
  const std::size_t body = svg.find('>', box);
  if (body == std::string_view::npos) throw OutputError("gnuplot drew no SVG picture");
  std::string text = fmt::format("<svg {} role=\"img\" aria-label=\"{}\">",
                                 svg.substr(box, svg.find('"', box + 9) + 1 - box), escaped(title));
  // Only the tags are rewritten. The text between them is already escaped by gnuplot.
  for (const std::string_view piece : split(svg.substr(body + 1), '<')) {
    const std::size_t end = piece.find('>');
    if (end == std::string_view::npos) continue;
    std::string tag(piece.substr(0, end));
    for (const std::string_view naming : {" id='", " id=\"", "href='#", "url(#"})
      replace_all(tag, naming, fmt::format("{}p{}-", naming, number));
    // A browser would show gnuplot's name as a tooltip.
    const bool own = (tag == "title" && piece.substr(end + 1) == "Gnuplot") || tag == "desc";
    text.append("<").append(tag).append(own ? ">" : piece.substr(end));
  }
  return text;
}

}  // namespace

std::string html_page(const Report& report, const std::vector<std::string>& pictures) {
  const std::string& title = report.title.empty() ? report.kind : report.title;
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
      "style-src "
      "'unsafe-inline'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, "
      "initial-scale=1\">\n{}\n<style>{}</style>\n</head>\n<body>\n{}\n",
      element("title", title), style, element("h1", title));
  if (!report.title.empty())
    page += fmt::format("<p class=\"kind\">{}</p>\n", escaped(report.kind));
  page += "<section id=\"answer\">\n";
  for (const std::string& sentence : report.findings.answer) page += element("p", sentence) + "\n";
  page += "</section>\n";
  if (!report.warnings.empty()) {
    page += "<section id=\"warnings\">\n<h2>Warnings</h2>\n<ul>\n";
    for (const std::string& warning : report.warnings) page += element("li", warning) + "\n";
    page += "</ul>\n</section>\n";
  }
  const std::vector<TextTable>& tables = report.findings.tables;
  if (!tables.empty()) page += html_table(tables.front());
  if (!pictures.empty()) page += "<h2>Plots</h2>\n<div class=\"plots\">\n";
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    const Plot& plot = report.plots[i];
    page += fmt::format("<figure>\n<figcaption>{} {}</figcaption>\n{}</figure>\n",
                        element("b", plot.title + "."), element("span", plot.caption),
                        inline_picture(pictures[i], plot.title, i));
  }
  if (!pictures.empty()) page += "</div>\n";
  for (std::size_t i = 1; i < tables.size(); ++i) page += html_table(tables[i]);
  if (!report.input.empty())
    page += fmt::format("<h2>Input</h2>\n{}\n", element("pre", report.input));
  return page + fmt::format("<footer>groutflow {}</footer>\n</body>\n</html>\n", program_version());
}

}  // namespace groutflow
