//! Compiles with syn 1.0. A comment has the error that rustc 1.95 gave on its line with syn 2, one module at a time.
mod attributes {
    use syn::{Attribute, Lit, Meta};
    pub fn is_skipped(attrs: &[Attribute]) -> bool {
        attrs.iter().any(|attr| attr.path.is_ident("skip")) // E0615
    }
    pub fn doc_of(attr: &Attribute) -> Option<String> {
        let meta = attr.parse_meta().ok()?; // E0599
        let Meta::NameValue(pair) = meta else { return None };
        match pair.lit { // E0609
            Lit::Str(text) => Some(text.value()),
            _ => None,
        }
    }
    pub fn raw(attr: &Attribute) -> String {
        attr.tokens.to_string() // E0609
    }
    pub fn is_outer(attr: &Attribute) -> bool {
        matches!(attr.style, syn::AttrStyle::Outer)
    }
}
mod lists {
    pub fn count(list: &syn::MetaList) -> usize {
        list.nested.len() // E0609
    }
    pub fn name(list: &syn::MetaList) -> String {
        list.path.segments.last().unwrap().ident.to_string()
    }
}
mod fields {
    use syn::{Data, DeriveInput, Field, Fields, Type, Visibility};
    pub fn named(input: &DeriveInput) -> Vec<&Field> {
        match &input.data {
            Data::Struct(data) => match &data.fields {
                Fields::Named(all) => all.named.iter().collect(),
                Fields::Unnamed(_) | Fields::Unit => Vec::new(),
            },
            Data::Enum(_) | Data::Union(_) => Vec::new(),
        }
    }
    pub fn make(ty: Type) -> Field {
        Field { // E0063
            attrs: Vec::new(),
            vis: Visibility::Inherited,
            ident: None,
            colon_token: None,
            ty,
        }
    }
    pub fn is_public(vis: &Visibility) -> bool {
        match vis {
            Visibility::Public(_) => true,
            Visibility::Crate(_) => false, // E0599
            _ => false,
        }
    }
}
mod generics {
    use syn::{GenericArgument, GenericParam, Generics, TypeParamBound, WherePredicate};
    pub fn names(generics: &Generics) -> Vec<String> {
        let (_, _, clause) = generics.split_for_impl();
        let count = clause.map_or(0, |clause| clause.predicates.len());
        generics.type_params().take(count).map(|each| each.ident.to_string()).collect()
    }
    pub fn is_trait(bound: &TypeParamBound) -> bool {
        match bound { // E0004
            TypeParamBound::Trait(_) => true,
            TypeParamBound::Lifetime(_) => false,
        }
    }
    pub fn is_binding(argument: &GenericArgument) -> bool {
        matches!(argument, GenericArgument::Binding(_)) // E0599
    }
    pub fn is_lifetime(param: &GenericParam, predicate: &WherePredicate) -> bool {
        matches!(param, GenericParam::Lifetime(_)) && matches!(predicate, WherePredicate::Type(_))
    }
}
mod parsing {
    use syn::parse::{Parse, ParseStream};
    use syn::punctuated::Punctuated;
    use syn::{Expr, Ident, Pat, Token};
    pub struct Names(Punctuated<Ident, Token![,]>);
    impl Parse for Names {
        fn parse(input: ParseStream) -> syn::Result<Self> {
            let names = input.parse_terminated(Ident::parse)?; // E0061
            Ok(Names(names))
        }
    }
    pub fn binding(input: ParseStream) -> syn::Result<(Pat, Expr)> {
        let pattern: Pat = input.parse()?; // E0277
        input.parse::<Token![=]>()?;
        let value: Expr = input.parse()?;
        Ok((pattern, value))
    }
}
mod functions {
    use syn::{FnArg, ImplItem, ItemFn, ItemImpl, Local, Stmt};
    pub fn has_self(item: &ItemFn) -> bool {
        item.sig.inputs.iter().any(|input| matches!(input, FnArg::Receiver(_)))
    }
    pub fn methods(item: &ItemImpl) -> usize {
        item.items.iter().filter(|each| matches!(each, ImplItem::Method(_))).count() // E0599
    }
    pub fn is_value(statement: &Stmt) -> bool {
        match statement {
            Stmt::Expr(_) => true, // E0023
            Stmt::Semi(_, _) => false, // E0599
            _ => false,
        }
    }
    pub fn value(local: &Local) -> Option<&syn::Expr> {
        let (_, value) = local.init.as_ref()?; // E0308
        Some(value)
    }
    pub fn bound(item: syn::ExprLet) -> syn::Pat {
        item.pat // E0308
    }
    pub fn brace(item: &ItemFn) -> proc_macro2::Span {
        item.block.brace_token.span // E0308
    }
}
mod visiting {
    use syn::visit::Visit;
    pub struct Counter(usize);
    impl<'a> Visit<'a> for Counter {
        fn visit_impl_item_method(&mut self, _: &'a syn::ImplItemMethod) { // E0425
            self.0 += 1;
        }
        fn visit_ident(&mut self, _: &'a syn::Ident) {
            self.0 += 1;
        }
    }
}
