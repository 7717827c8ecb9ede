//! JSON in which a number that is not finite is `"inf"`, `"-inf"` or `"nan"`.
//!
//! `serde_json` would write `null` for all three. Intercepting them here, once, means that no
//! result type can forget to.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde::ser::{self, Serializer};
use serde_json::ser::{Formatter, PrettyFormatter};

use super::neutral::is_active;

pub fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // Most pieces are a few bytes, which a buffer of a known type takes without a call.
    let (mut out, layout) = (BufWriter::new(out), Layout(PrettyFormatter::new()));
    Spelled(value).serialize(&mut serde_json::Serializer::with_formatter(&mut out, layout))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// One key a line, but arrays inline: a state on five lines helps nobody.
struct Layout<'a>(PrettyFormatter<'a>);

macro_rules! indent {
    ($($method:ident($($argument:ident)?);)*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, out: &mut W $(, $argument: bool)?) -> io::Result<()> {
            self.0.$method(out $(, $argument)?)
        }
    )*};
}

impl Formatter for Layout<'_> {
    indent! {
        begin_object();
        end_object();
        begin_object_key(first);
        begin_object_value();
        end_object_value();
    }

    /// JSON must escape only the controls of ASCII; the others would reach a terminal as they are.
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return out.write_all(text.as_bytes());
        }
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|(_, c)| is_active(*c)) {
            write!(out, "{}\\u{:04x}", &text[written..at], u32::from(c))?;
            written = at + c.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}

/// Wraps a value, a serialiser or a compound in progress, and passes the wrapping down.
struct Spelled<T>(T);

impl<T: ?Sized + Serialize> Serialize for Spelled<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Spelled(serializer))
    }
}

type Name = &'static str;

macro_rules! leaves {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument),*)
        }
    )*};
}

macro_rules! wrappers {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method<T: ?Sized + Serialize>(self, $($argument: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument,)* &Spelled(value))
        }
    )*};
}

macro_rules! openers {
    ($($method:ident($($argument:ident: $type:ty),*) -> $compound:ident;)*) => {$(
        type $compound = Spelled<S::$compound>;
        fn $method(self, $($argument: $type),*) -> Result<Self::$compound, S::Error> {
            self.0.$method($($argument),*).map(Spelled)
        }
    )*};
}

impl<S: Serializer> Serializer for Spelled<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_f64(self, value: f64) -> Result<S::Ok, S::Error> {
        if value.is_finite() {
            self.0.serialize_f64(value)
        } else {
            self.0.serialize_str(&crate::number::exact(value))
        }
    }

    fn serialize_f32(self, value: f32) -> Result<S::Ok, S::Error> {
        self.serialize_f64(value.into())
    }

    leaves! {
        serialize_bool(v: bool); serialize_char(v: char); serialize_str(v: &str);
        serialize_i8(v: i8); serialize_i16(v: i16); serialize_i32(v: i32); serialize_i64(v: i64);
        serialize_u8(v: u8); serialize_u16(v: u16); serialize_u32(v: u32); serialize_u64(v: u64);
        serialize_bytes(v: &[u8]); serialize_none(); serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    wrappers! {
        serialize_some();
        serialize_newtype_struct(name: Name);
        serialize_newtype_variant(name: Name, index: u32, variant: Name);
    }

    openers! {
        serialize_seq(n: Option<usize>) -> SerializeSeq;
        serialize_tuple(n: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, n: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: Name, i: u32, variant: Name, n: usize) -> SerializeTupleVariant;
        serialize_map(n: Option<usize>) -> SerializeMap;
        serialize_struct(name: Name, n: usize) -> SerializeStruct;
        serialize_struct_variant(name: Name, i: u32, variant: Name, n: usize) -> SerializeStructVariant;
    }
}

macro_rules! compounds {
    ($($compound:ident: $($method:ident($($key:ident)?)),*;)*) => {$(
        impl<C: ser::$compound> ser::$compound for Spelled<C> {
            type Ok = C::Ok;
            type Error = C::Error;
            $(fn $method<T: ?Sized + Serialize>(&mut self, $($key: Name,)? value: &T) -> Result<(), C::Error> {
                self.0.$method($($key,)? &Spelled(value))
            })*
            fn end(self) -> Result<C::Ok, C::Error> {
                self.0.end()
            }
        }
    )*};
}

compounds! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(key);
    SerializeStructVariant: serialize_field(key);
}
