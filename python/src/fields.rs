//! One field of a result as Python objects. The others are skipped unread, so that asking for an
//! orbit's period does not convert its million states.

use pyo3::prelude::*;
use pythonize::{PythonizeError, pythonize};
use serde::ser::{Error, Impossible, Serialize, SerializeMap, SerializeStruct, Serializer};

type Result<T> = std::result::Result<T, PythonizeError>;

pub struct Fields<'a, 'py> {
    py: Python<'py>,
    wanted: Option<&'a str>,
    pub keys: Vec<String>,
    /// That of the wanted key.
    pub value: Option<Bound<'py, PyAny>>,
}

/// `result` must serialise as a struct or a map.
pub fn read<'a, 'py>(
    py: Python<'py>,
    result: &impl Serialize,
    wanted: Option<&'a str>,
) -> Result<Fields<'a, 'py>> {
    result.serialize(Fields { py, wanted, keys: Vec::new(), value: None })
}

impl SerializeMap for Fields<'_, '_> {
    type Ok = Self;
    type Error = PythonizeError;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.keys.push(pythonize(self.py, key)?.extract::<String>()?);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        if self.keys.last().map(String::as_str) == self.wanted {
            self.value = Some(pythonize(self.py, value)?);
        }
        Ok(())
    }

    fn end(self) -> Result<Self> {
        Ok(self)
    }
}

impl SerializeStruct for Fields<'_, '_> {
    type Ok = Self;
    type Error = PythonizeError;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, key: Name, value: &T) -> Result<()> {
        self.serialize_entry(key, value)
    }

    fn end(self) -> Result<Self> {
        Ok(self)
    }
}

type Name = &'static str;

macro_rules! refuse {
    ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) -> $result:ident;)*) => {$(
        fn $method $(<$generic: ?Sized + Serialize>)? (self, $(_: $argument),*) -> Result<Self::$result> {
            Err(Error::custom("a result has fields"))
        }
    )*};
}

impl Serializer for Fields<'_, '_> {
    type Ok = Self;
    type Error = PythonizeError;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeSeq = Impossible<Self, PythonizeError>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;

    fn serialize_map(self, _: Option<usize>) -> Result<Self> {
        Ok(self)
    }

    fn serialize_struct(self, _: Name, _: usize) -> Result<Self> {
        Ok(self)
    }

    refuse! {
        serialize_bool(bool) -> Ok; serialize_char(char) -> Ok; serialize_str(&str) -> Ok;
        serialize_i8(i8) -> Ok; serialize_i16(i16) -> Ok; serialize_i32(i32) -> Ok;
        serialize_u8(u8) -> Ok; serialize_u16(u16) -> Ok; serialize_u32(u32) -> Ok;
        serialize_i64(i64) -> Ok; serialize_u64(u64) -> Ok; serialize_bytes(&[u8]) -> Ok;
        serialize_f32(f32) -> Ok; serialize_f64(f64) -> Ok;
        serialize_none() -> Ok; serialize_some<T>(&T) -> Ok; serialize_unit() -> Ok;
        serialize_unit_struct(Name) -> Ok;
        serialize_unit_variant(Name, u32, Name) -> Ok;
        serialize_newtype_struct<T>(Name, &T) -> Ok;
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> Ok;
        serialize_seq(Option<usize>) -> SerializeSeq;
        serialize_tuple(usize) -> SerializeTuple;
        serialize_tuple_struct(Name, usize) -> SerializeTupleStruct;
        serialize_tuple_variant(Name, u32, Name, usize) -> SerializeTupleVariant;
        serialize_struct_variant(Name, u32, Name, usize) -> SerializeStructVariant;
    }
}
