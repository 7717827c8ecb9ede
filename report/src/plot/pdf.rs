//! A sheet as a PDF page: lines are vectors, and text is text in an embedded font.

use std::collections::BTreeMap;
use std::io::{self, Write};

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use ttf_parser::GlyphId;

use super::sheet::{Dot, Item, Lettering};
use super::{Colour, INK, Raster, Sheet, text};

const POINTS_PER_DOT: f32 = 0.072;
/// The upright face and the italic one. The tag before the plus sign marks a subset.
const FONTS: [&str; 2] = ["DMAPUP+DejaVuSans", "DMAPIT+DejaVuSans-Oblique"];
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The character of each glyph that is used, in each face.
type Glyphs = [BTreeMap<u16, char>; 2];

impl Sheet {
    pub fn pdf(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, pages, page, contents, information] = [(); 5].map(|()| next.bump());
        let [width, height] =
            [self.paper.width, self.height].map(|dots| dots as f32 * POINTS_PER_DOT);
        let (mut content, mut glyphs, mut images) = (Content::new(), Glyphs::default(), Vec::new());
        content.transform([POINTS_PER_DOT, 0.0, 0.0, -POINTS_PER_DOT, 0.0, height]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        for item in &self.items {
            match item {
                Item::Stroke { line, colour, width } => {
                    let [red, green, blue] = shares(*colour);
                    content.set_stroke_rgb(red, green, blue).set_line_width(*width as f32);
                    trace(&mut content, line).stroke();
                }
                Item::Fill { outline, colour } => {
                    let [red, green, blue] = shares(*colour);
                    trace(content.set_fill_rgb(red, green, blue), outline).fill_nonzero();
                }
                Item::Text(lettering) => write(&mut content, lettering, &mut glyphs),
                Item::Image { corners, raster } => {
                    let (name, id) = (format!("I{}", images.len()), next.bump());
                    let [(left, top), (right, bottom)] = corners.map(|(x, y)| (x as f32, y as f32));
                    content.save_state().transform([
                        right - left,
                        0.0,
                        0.0,
                        top - bottom,
                        left,
                        bottom,
                    ]);
                    content.x_object(Name(name.as_bytes())).restore_state();
                    embed_image(&mut pdf, id, raster);
                    images.push((name, id));
                }
            }
        }
        pdf.stream(contents, &deflated(&content.finish())).filter(Filter::FlateDecode);
        let used = (0..2).filter(|&face| !glyphs[face].is_empty());
        let fonts: Vec<_> = used
            .map(|face| (FONTS[face], embed_font(&mut pdf, &mut next, face, &glyphs[face])))
            .collect();
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        pdf.document_info(information).title(TextStr(&self.description)).creator(TextStr("dmap"));
        let mut page = pdf.page(page);
        page.media_box(Rect::new(0.0, 0.0, width, height)).parent(pages).contents(contents);
        let mut resources = page.resources();
        resources.fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        resources.x_objects().pairs(images.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        resources.finish();
        page.finish();
        // Older versions of pdflatex warn of any later version.
        pdf.set_version(1, 5);
        out.write_all(&pdf.finish())
    }
}

fn shares(colour: Colour) -> [f32; 3] {
    [colour.0, colour.1, colour.2].map(|part| f32::from(part) / 255.0)
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}

fn trace<'a>(content: &'a mut Content, line: &[Dot]) -> &'a mut Content {
    for (at, &(x, y)) in line.iter().enumerate() {
        if at == 0 {
            content.move_to(x as f32, y as f32)
        } else {
            content.line_to(x as f32, y as f32)
        };
    }
    content
}

fn write(content: &mut Content, lettering: &Lettering, glyphs: &mut Glyphs) {
    let Lettering { text, size, at: (x, y), before, upward } = lettering;
    let ([red, green, blue], x, y) = (shares(INK), *x as f32, *y as f32);
    let back = (before * f64::from(text::width(text, *size))) as f32;
    content.set_fill_rgb(red, green, blue).begin_text().set_text_matrix(match upward {
        true => [0.0, -1.0, -1.0, 0.0, x, y + back],
        false => [1.0, 0.0, 0.0, -1.0, x - back, y],
    });
    for span in text::spans(text) {
        let (face, (size, drop)) = (usize::from(span.italic), span.metrics(*size));
        let ids: Vec<u16> = span.glyphs().map(|(glyph, _)| glyph.0).collect();
        glyphs[face].extend(ids.iter().copied().zip(span.text.chars()));
        let codes: Vec<u8> = ids.into_iter().flat_map(u16::to_be_bytes).collect();
        content.set_font(Name(FONTS[face].as_bytes()), size as f32).set_rise(-drop as f32);
        content.show(Str(&codes));
    }
    content.end_text();
}

fn embed_image(pdf: &mut Pdf, id: Ref, raster: &Raster) {
    let cells = deflated(&raster.top_down().collect::<Vec<_>>());
    let palette: Vec<u8> = raster.palette.iter().flat_map(|c| [c.0, c.1, c.2]).collect();
    let mut image = pdf.image_xobject(id, &cells);
    image.filter(Filter::FlateDecode);
    image.width(raster.columns as i32).height(raster.rows() as i32).bits_per_component(8);
    image.color_space().indexed(Name(b"DeviceRGB"), raster.palette.len() as i32 - 1, &palette);
}

fn embed_font(pdf: &mut Pdf, next: &mut Ref, index: usize, glyphs: &BTreeMap<u16, char>) -> Ref {
    let [font, descendant, descriptor, characters, file] = [(); 5].map(|()| next.bump());
    let (name, face) = (Name(FONTS[index].as_bytes()), text::face(index == 1));
    let thousandths = |units: f32| units * 1000.0 / f32::from(face.units_per_em());
    let mut composite = pdf.type0_font(font);
    composite.base_font(name).encoding_predefined(Name(b"Identity-H"));
    composite.descendant_font(descendant).to_unicode(characters);
    composite.finish();

    let mut cid = pdf.cid_font(descendant);
    cid.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY);
    cid.font_descriptor(descriptor).cid_to_gid_map_predefined(Name(b"Identity"));
    let (mut widths, mut map) = (cid.widths(), UnicodeCmap::new(Name(b"Custom"), IDENTITY));
    for (&glyph, &character) in glyphs {
        let advance = face.glyph_hor_advance(GlyphId(glyph)).unwrap_or_default();
        widths.consecutive(glyph, [thousandths(advance.into())]);
        map.pair(glyph, character);
    }
    widths.finish();
    cid.finish();
    pdf.cmap(characters, &map.finish());

    let bounds = face.global_bounding_box();
    let [left, bottom, right, top, ascent, descent] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max, face.ascender(), face.descender()]
            .map(|units| thousandths(units.into()));
    let slant = if index == 1 { FontFlags::ITALIC } else { FontFlags::empty() };
    let mut metrics = pdf.font_descriptor(descriptor);
    metrics.name(name).flags(FontFlags::SYMBOLIC | slant).italic_angle(face.italic_angle());
    metrics.bbox(Rect::new(left, bottom, right, top)).ascent(ascent).descent(descent);
    metrics.cap_height(1000.0 * text::CAPITAL as f32).stem_v(80.0).font_file2(file);
    metrics.finish();
    let data = face.raw_face().data;
    pdf.stream(file, &deflated(data))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), data.len() as i32);
    font
}
