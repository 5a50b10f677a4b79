//! Which display the window opens on.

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

/// Makes the window library open that display.
pub fn choose_display<T>(builder: &mut winit::event_loop::EventLoopBuilder<T>) {
    #[cfg(all(unix, not(target_os = "macos")))]
    if prefers_x() {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(builder);
    }
    #[cfg(not(all(unix, not(target_os = "macos"))))]
    let _ = builder;
}
