//! Gives an engine its sources, and remembers them so that its errors can be placed.

use std::{
    cell::RefCell,
    path::{Path, PathBuf},
    rc::Rc,
};

use rant_syntax::Dialect;
use rustc_hash::FxHashMap;

use super::{
    engine::{CompileError, Engine, RunError},
    locate,
    old::Refusal,
    stand_in::StandIns,
    trace,
    translate::Translation,
};
use crate::{
    preview::{ErrorKind, Failure, Place, Request, Source},
    workspace::{paths::normalize, position::line_and_column},
};

/// A source, ready for the engine.
#[derive(Debug)]
pub struct Unit {
    source: Source,
    pub translation: Translation,
    /// The file to compile, if the engine must read the text from one.
    pub file: Option<PathBuf>,
    /// What the engine calls it in stack traces, and when it requires a module.
    pub origin: String,
}

pub enum LoadError<Message> {
    NotFound,
    Unusable,
    Refused(Vec<Message>),
}

#[derive(Debug)]
pub struct Loader {
    request: Rc<Request>,
    stand_ins: StandIns,
    by_origin: RefCell<FxHashMap<String, Rc<Unit>>>,
    modules: RefCell<FxHashMap<PathBuf, Rc<Unit>>>,
    /// Why the latest module did not load, in more detail than the engine passes on.
    last_failure: RefCell<Option<Failure>>,
}

impl Loader {
    pub fn new(request: Rc<Request>, scratch: PathBuf) -> Self {
        let (by_origin, modules, last_failure) = Default::default();
        Self { request, stand_ins: StandIns::new(scratch), by_origin, modules, last_failure }
    }

    pub fn dialect(&self) -> Dialect {
        self.request.dialect
    }

    /// Compiles the program or the prelude.
    pub fn compile<E: Engine>(&self, engine: &E, source: &Source) -> Result<E::Program, Failure> {
        let unit = self.add(source.clone(), source.text.contains("require"))?;
        engine.compile_unit(&unit).map_err(|messages| unit.refusal(E::first_error(&messages)))
    }

    /// Compiles the module that the source called `origin` asks for.
    pub fn require<E: Engine>(
        &self,
        engine: &E,
        request: &str,
        origin: Option<&str>,
    ) -> Result<E::Program, LoadError<E::Message>> {
        let fail = |failure, error| {
            self.last_failure.replace(Some(failure));
            error
        };
        let path = self.find(request, origin).map_err(|failure| fail(failure, LoadError::NotFound))?;
        let unit = self.module(path).map_err(|failure| fail(failure, LoadError::Unusable))?;
        let program = engine.compile_unit(&unit);
        program.map_err(|messages| fail(unit.refusal(E::first_error(&messages)), LoadError::Refused(messages)))
    }

    pub fn explain(&self, error: RunError) -> Failure {
        if error.is_unsupported {
            return Failure { place: self.place(&error), ..Failure::new(ErrorKind::Unsupported, &error.message) };
        }
        let from_loader = self.last_failure.take().filter(|_| error.is_from_loader);
        let mut failure = from_loader.unwrap_or_else(|| Failure::new(ErrorKind::Runtime, &error.message));
        if failure.kind != ErrorKind::Unsupported {
            failure.code.get_or_insert_with(|| error.code.to_owned());
        }
        failure.place = failure.place.or_else(|| self.place(&error));
        failure
    }

    fn find(&self, request: &str, origin: Option<&str>) -> Result<PathBuf, Failure> {
        let Request { modules, dialect, overlays, .. } = &*self.request;
        let dependant = origin.and_then(|origin| self.unit(origin));
        let from_file = dependant.as_ref().and_then(|unit| unit.source.path.as_deref());
        modules.find(*dialect, request, from_file, &|path| overlays.contains_key(path)).ok_or_else(|| {
            let folders = modules.folders(*dialect, from_file);
            let searched: String = folders.iter().map(|folder| format!("; not under {}", folder.display())).collect();
            Failure::new(ErrorKind::Runtime, format!("module '{request}' not found{searched}"))
        })
    }

    fn module(&self, path: PathBuf) -> Result<Rc<Unit>, Failure> {
        if let Some(known) = self.modules.borrow().get(&path) {
            return Ok(known.clone());
        }
        let source = Source::read(&path, &self.request.overlays)
            .map_err(|error| Failure::new(ErrorKind::Runtime, format!("the module {} {error}", path.display())))?;
        let is_program = self.request.source.path.as_deref().is_some_and(|program| normalize(program) == path);
        let name = if is_program { self.request.source.name.clone() } else { source.name };
        let unit = self.add(Source { name, ..source }, true)?;
        self.modules.borrow_mut().insert(path, unit.clone());
        Ok(unit)
    }

    /// Only a source that is a module, or loads one, needs a path in the engine's eyes.
    fn add(&self, source: Source, deals_in_modules: bool) -> Result<Rc<Unit>, Failure> {
        let translation =
            Translation::new(self.request.dialect, &source.text).map_err(|refusal| refused(&source, refusal))?;
        let path = source.path.as_deref().filter(|_| deals_in_modules && self.request.dialect == Dialect::Ranty);
        let file = path.map(|path| self.file_with(&translation.text, path)).transpose()?;
        let mut by_origin = self.by_origin.borrow_mut();
        let origin = file.as_ref().map_or_else(|| format!("#{}", by_origin.len()), |file| file.display().to_string());
        let unit = Rc::new(Unit { source, translation, file, origin: origin.clone() });
        by_origin.insert(origin, unit.clone());
        Ok(unit)
    }

    fn file_with(&self, text: &str, path: &Path) -> Result<PathBuf, Failure> {
        self.stand_ins.file_with(text, path).map_err(|error| {
            Failure::new(ErrorKind::Crash, format!("cannot copy {} to the temporary folder: {error}", path.display()))
        })
    }

    fn unit(&self, origin: &str) -> Option<Rc<Unit>> {
        self.by_origin.borrow().get(origin).cloned()
    }

    fn place(&self, error: &RunError) -> Option<Place> {
        // An old dialect's support functions have frames of their own.
        let frames = || trace::frames(&error.trace).skip_while(|frame| self.unit(frame.origin).is_none());
        let origin = frames().next()?.origin;
        let frames: Vec<_> = frames().take_while(|frame| frame.origin == origin).collect();
        let unit = self.unit(origin)?;
        Some(unit.place(locate::failure_offset(&unit.translation.text, &frames, &error.message)))
    }
}

impl Unit {
    fn place(&self, offset: usize) -> Place {
        place_in(&self.source, self.translation.source_offset(offset))
    }

    fn refusal(&self, error: Option<CompileError>) -> Failure {
        let place = Some(self.place(error.as_ref().map_or(0, |error| error.offset)));
        let code = error.as_ref().map(|error| error.code.to_owned());
        let message = error.map_or("the engine refuses the program and gives no reason".into(), |error| error.message);
        if self.translation.is_generated() {
            let message = format!("the Rant engine refuses the translation of this: {message}");
            return Failure { place, ..Failure::new(ErrorKind::Unsupported, message) };
        }
        Failure { code, place, ..Failure::new(ErrorKind::Compile, message) }
    }
}

fn refused(source: &Source, refusal: Refusal) -> Failure {
    let kind = if refusal.code.is_some() { ErrorKind::Compile } else { ErrorKind::Unsupported };
    let place = Some(place_in(source, refusal.offset));
    Failure { code: refusal.code.map(str::to_owned), place, ..Failure::new(kind, refusal.message) }
}

fn place_in(source: &Source, offset: usize) -> Place {
    let (line, column) = line_and_column(&source.text, offset);
    Place { path: source.name.clone(), line, column }
}
