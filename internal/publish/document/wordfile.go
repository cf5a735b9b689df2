package document

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/trussform/trussform/internal/formulas/markup"
)

const (
	schemas        = "http://schemas.openxmlformats.org/"
	officeRelation = schemas + "officeDocument/2006/relationships"
	xmlHead        = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	wordNamespaces = ` xmlns:w="` + schemas + `wordprocessingml/2006/main" xmlns:m="` + schemas + `officeDocument/2006/math"` +
		` xmlns:r="` + officeRelation + `" xmlns:wp="` + schemas + `drawingml/2006/wordprocessingDrawing"` +
		` xmlns:a="` + schemas + `drawingml/2006/main" xmlns:pic="` + schemas + `drawingml/2006/picture"`
)

func xmlPart(root, namespaces string, children ...string) string {
	return xmlHead + "<" + root + namespaces + ">" + strings.Join(children, "") + "</" + root + ">"
}

func relation(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + kind + `" Target="` + target + `"/>`
}

func relations(list ...string) string {
	return xmlPart("Relationships", ` xmlns="`+schemas+`package/2006/relationships"`, list...)
}

func contentTypes() string {
	const prefix = "application/vnd.openxmlformats-"
	override := func(part, kind string) string {
		return `<Override PartName="/` + part + `.xml" ContentType="` + prefix + kind + `+xml"/>`
	}
	return xmlPart("Types", ` xmlns="`+schemas+`package/2006/content-types"`,
		`<Default Extension="rels" ContentType="`+prefix+`package.relationships+xml"/>`,
		`<Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>`,
		override("word/document", "officedocument.wordprocessingml.document.main"),
		override("word/styles", "officedocument.wordprocessingml.styles"),
		override("word/settings", "officedocument.wordprocessingml.settings"),
		override("word/footer", "officedocument.wordprocessingml.footer"),
		override("docProps/core", "package.core-properties"))
}

func (e Edition) locale() string {
	if e.Language.IsRussian() {
		return "ru-RU"
	}
	return "en-GB"
}

// wordStyles returns Word's own styles under their fixed names, and a few for what it has none.
func (e Edition) wordStyles() string {
	const font = `<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:eastAsia="Times New Roman" w:cs="Times New Roman"/>`
	const bold, custom, together = "<w:b/><w:bCs/>", ` w:customStyle="1"`, keepNext + "<w:keepLines/>"
	size := func(points int) string {
		return setting("sz", strconv.Itoa(2*points)) + setting("szCs", strconv.Itoa(2*points))
	}
	space := func(before, after int) string {
		return fmt.Sprintf(`<w:spacing w:before="%d" w:after="%d"/>`, 20*before, 20*after)
	}
	style := func(kind, id, name, paragraph, letters string) string {
		return `<w:style w:type="paragraph"` + kind + ` w:styleId="` + id + `">` + setting("name", name) + setting("basedOn", "Normal") +
			setting("next", "Normal") + "<w:qFormat/>" + tag("w:pPr", paragraph) + tag("w:rPr", letters) + "</w:style>"
	}
	table := func(id, name, borders string, margin int) string {
		return `<w:style w:type="table"` + custom + ` w:styleId="` + id + `">` + setting("name", name) + setting("basedOn", "TableNormal") +
			tag("w:tblPr", borders, tag("w:tblCellMar", twips("left", []int{margin}), twips("right", []int{margin}))) + "</w:style>"
	}
	centred := setting("jc", "center")
	return xmlPart("w:styles", wordNamespaces,
		tag("w:docDefaults", tag("w:rPrDefault", tag("w:rPr", font, size(emTwips/20), setting("lang", e.locale())))),
		`<w:style w:type="paragraph" w:default="1" w:styleId="Normal">`+setting("name", "Normal")+"<w:qFormat/>"+
			tag("w:pPr", "<w:widowControl/>", space(0, 6))+"</w:style>",
		`<w:style w:type="table" w:default="1" w:styleId="TableNormal">`+setting("name", "Normal Table")+"</w:style>",
		style("", "Title", "Title", together+space(0, 12)+centred, bold+size(16)),
		style("", "Heading1", "heading 1", together+space(14, 6)+setting("outlineLvl", "0"), bold+size(14)),
		style("", "Heading2", "heading 2", together+space(10, 4)+setting("outlineLvl", "1"), bold),
		style("", "Heading3", "heading 3", together+space(8, 4)+setting("outlineLvl", "2"), "<w:i/><w:iCs/>"),
		style("", "Caption", "caption", "<w:keepLines/>"+space(6, 6)+centred, size(11)),
		style("", "Footer", "footer", space(0, 0)+centred, size(11)),
		style(custom, "Figure", "Figure", keepNext+space(6, 0)+centred, ""),
		style(custom, "Equation", "Equation", space(3, 5)+centred, ""),
		style(custom, "TableText", "Table Text", space(2, 2), size(11)),
		style(custom, "Gap", "Gap", `<w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>`, size(1)),
		table("RuledTable", "Ruled Table", tag("w:tblBorders", rule("top", 8), rule("bottom", 8)), cellGap*emTwips/2),
		table("EquationTable", "Equation Table", "", 0))
}

// archive packs the body with the other parts of a Word file.
func (w *wordWriter) archive() ([]byte, error) {
	// Without this mode, Word opens the file as one of an old version.
	const current = `<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>`
	section := tag("w:sectPr", `<w:footerReference w:type="default" r:id="footer"/>`,
		fmt.Sprintf(`<w:pgSz w:w="%d" w:h="%d"/>`, pageWidth, pageHeight),
		fmt.Sprintf(`<w:pgMar w:top="%[1]d" w:right="%[1]d" w:bottom="%[1]d" w:left="%[1]d" w:header="%[2]d" w:footer="%[2]d" w:gutter="0"/>`, pageMargin, pageMargin/2))
	type part struct{ name, content string }
	parts := []part{
		{"[Content_Types].xml", contentTypes()},
		{"_rels/.rels", relations(
			relation("document", officeRelation+"/officeDocument", "word/document.xml"),
			relation("core", schemas+"package/2006/relationships/metadata/core-properties", "docProps/core.xml"))},
		{"docProps/core.xml", xmlPart("cp:coreProperties",
			` xmlns:cp="`+schemas+`package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"`,
			tag("dc:title", markup.XML(w.title())), tag("dc:language", w.locale()))},
		{"word/document.xml", xmlPart("w:document", wordNamespaces, tag("w:body", w.body.String(), section))},
		{"word/styles.xml", w.wordStyles()},
		{"word/settings.xml", xmlPart("w:settings", wordNamespaces, tag("w:compat", current),
			tag("m:mathPr", `<m:mathFont m:val="Cambria Math"/>`, w.breakRule(), "<m:dispDef/>"))},
		{"word/footer.xml", xmlPart("w:ftr", wordNamespaces, wordParagraph("Footer", "", wordField("PAGE", "1")))},
	}
	var links []string
	for _, name := range []string{"styles", "settings", "footer"} {
		links = append(links, relation(name, officeRelation+"/"+name, name+".xml"))
	}
	for k, data := range w.pictures {
		id := fmt.Sprint("image", k+1)
		links = append(links, relation(id, officeRelation+"/image", "media/"+id+".png"))
		parts = append(parts, part{"word/media/" + id + ".png", string(data)})
	}
	parts = append(parts, part{"word/_rels/document.xml.rels", relations(links...)})

	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for _, p := range parts {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: p.name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return nil, err
		}
		if _, err := io.WriteString(file, p.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return b.Bytes(), err
}

// breakRule says what Word does with the sign where it breaks a formula itself.
func (e Edition) breakRule() string {
	if e.Language.IsRussian() {
		return `<m:brkBin m:val="repeat"/>`
	}
	return `<m:brkBin m:val="before"/>`
}
