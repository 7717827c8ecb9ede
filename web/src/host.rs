//! The border with `page/worker.ts`.

#![expect(unsafe_code, reason = "functions cross the border of a module only as foreign ones")]

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Writes the request, whose length [`serve`] was given.
    fn read_request(into: *mut u8);
    // These copy what they are shown, and write nothing.
    safe fn reply(json: *const u8, json_length: usize, file: *const u8, file_length: usize);
    safe fn refuse(message: *const u8, length: usize);
    safe fn panicked(message: *const u8, length: usize);
    safe fn progress(done: f64, total: f64);
}

/// Answers the worker's request of `length` bytes.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
extern "C" fn serve(length: usize) {
    // The trap that follows a panic says nothing of its cause.
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
    let mut request = vec![0; length];
    // SAFETY: the worker writes `length` bytes, and keeps no pointer.
    unsafe { read_request(request.as_mut_ptr()) };
    match crate::respond(&request, |done, total| progress(done as f64, total as f64)) {
        Ok((value, file)) => {
            let json = value.to_string();
            reply(json.as_ptr(), json.len(), file.as_ptr(), file.len());
        }
        Err(failure) => refuse(failure.message.as_ptr(), failure.message.len()),
    }
}
