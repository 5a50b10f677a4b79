//! Which display the window opens on, and what to do if it cannot.

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether to use X, even where Wayland is named too. On a Wayland desktop that means XWayland,
/// under which the window has a frame and takes dropped files; and `WAYLAND_DISPLAY` may be stale.
fn prefers_x() -> bool {
    let Some(name) = variable("DISPLAY") else { return false };
    // A display on another machine, as `ssh -X` gives, has no socket here.
    let Some(local) = name.strip_prefix(':') else { return true };
    let number = local.split('.').next().unwrap_or_default();
    std::path::Path::new(&format!("/tmp/.X11-unix/X{number}")).exists()
}

/// The variable that names the display, as `NAME=value`.
pub fn display() -> Option<String> {
    let names: &[&str] = if prefers_x() { &["DISPLAY"] } else { &["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"] };
    names.iter().find_map(|name| Some(format!("{name}={}", variable(name)?)))
}

pub fn has_display() -> bool {
    cfg!(any(target_os = "macos", windows)) || display().is_some()
}

/// Makes the window library open that display, and leave Cmd-Q to the window.
pub fn prepare_event_loop<T>(builder: &mut winit::event_loop::EventLoopBuilder<T>) {
    #[cfg(all(unix, not(target_os = "macos")))]
    if prefers_x() {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(builder);
    }
    // The default menu's Quit would end the program with no question about unsaved work.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
    #[cfg(not(unix))]
    let _ = builder;
}

/// Only there are the names of packages known.
fn is_debian() -> bool {
    cfg!(target_os = "linux") && std::path::Path::new("/etc/debian_version").exists()
}

pub fn missing_library_advice() -> &'static str {
    if is_debian() {
        "A system library is missing; install libxkbcommon-x11-0, libxcursor1, libxi6 and libxrandr2"
    } else {
        "A system library is missing; install the one that is named"
    }
}

pub fn missing_graphics_advice() -> &'static str {
    if is_debian() {
        "OpenGL would not start; install libgl1, libegl1 and libgl1-mesa-dri, and try LIBGL_ALWAYS_SOFTWARE=1"
    } else if cfg!(any(target_os = "macos", windows)) {
        "OpenGL would not start; update the graphics driver, or open kascope.html in a browser"
    } else {
        "OpenGL would not start; install Mesa, and try LIBGL_ALWAYS_SOFTWARE=1"
    }
}
