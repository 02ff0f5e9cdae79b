type backend_type = Native | Bytecode | Other of string
type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)
exception Break
val argv : string array
val executable_name, os_type, ocaml_version : string
val file_exists, is_directory : string -> bool
val remove, chdir, rmdir : string -> unit
val rename : string -> string -> unit
val getenv : string -> string
val getenv_opt : string -> string option
val command : string -> int
val time : unit -> float
val mkdir : string -> int -> unit
val getcwd, runtime_variant, runtime_parameters : unit -> string
val readdir : string -> string array
val interactive : bool ref
val backend_type : backend_type
val unix, win32, cygwin, big_endian : bool
val word_size, int_size, max_string_length, max_array_length, max_floatarray_length, sigabrt,
    sigalrm, sigfpe, sighup, sigill, sigint, sigkill, sigpipe, sigquit, sigsegv, sigterm, sigusr1,
    sigusr2, sigchld, sigcont, sigstop, sigtstp, sigttin, sigttou, sigvtalrm, sigprof, sigbus,
    sigpoll, sigsys, sigtrap, sigurg, sigxcpu, sigxfsz : int
val signal : int -> signal_behavior -> signal_behavior
val set_signal : int -> signal_behavior -> unit
val catch_break, enable_runtime_warnings : bool -> unit
val runtime_warnings_enabled : unit -> bool
val opaque_identity : 'a -> 'a
(* Since OCaml 4.14 or 5 *)
val is_regular_file : string -> bool
type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }
val ocaml_release : ocaml_release_info
val development_version : bool
val poll_actions : unit -> unit
