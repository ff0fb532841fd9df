(* From characters back to matrices: lines and planes, side by side.

   realises n f == some action on R^n and some vector v have f g as the inner product of v with its image under g *)
From ExactCG Require Import Statement Prelude Pairing Action Heavy.
Local Open Scope ring_scope.

Section Blocks.
Variables (T : finZmodType) (P : pairing T).

Definition realises n (f : T -> R) :=
  exists (rho : T -> 'M[R]_n) v, action rho /\ forall g, dot (v *m rho g) v = f g.

Lemma eq_realises n f f' : realises n f -> f =1 f' -> realises n f'.
Proof. by case=> rho [v [acts sees]] same; exists rho, v; split=> // g; rewrite sees. Qed.

Lemma realises0 n : realises n (fun=> 0).
Proof.
exists (fun=> 1%:M), 0; split=> [|g]; last by rewrite /dot !mul0mx mxE.
by split=> *; rewrite ?trmx1 mulmx1.
Qed.

Lemma realisesD n n' f f' : realises n f -> realises n' f' -> realises (n + n') (fun g => f g + f' g).
Proof.
case=> rho [v [[rhoD rho_orthogonal] sees]] [rho' [v' [[rho'D rho'_orthogonal] sees']]].
exists (fun g => block_mx (rho g) 0 0 (rho' g)), (row_mx v v'); split=> [|g].
  split=> [g h|g]; rewrite ?tr_block_mx ?trmx0 mulmx_block !(mulmx0, mul0mx, addr0, add0r) ?rhoD ?rho'D //.
  by rewrite rho_orthogonal rho'_orthogonal -scalar_mx_block.
by rewrite -sees -sees' /dot mul_row_block !mulmx0 addr0 add0r tr_row_mx mul_row_col [LHS]mxE.
Qed.

Lemma realises_line x (r : R) : - x = x -> realises 1 (fun g => r ^+ 2 * cosine P x g).
Proof.
move=> is_line; have flat g : sine P x g = 0 by apply/eqP; rewrite -eqNr sineC -sineN is_line.
exists (fun g => (cosine P x g)%:M), r%:M; split=> [|g]; last first.
  by rewrite /dot tr_scalar_mx -!scalar_mxM mxE /= mulrAC.
split=> [g h|g]; rewrite ?tr_scalar_mx -scalar_mxM; first by rewrite cosineD flat mul0r subr0.
by rewrite -(pythagoras P x g) flat expr0n add0r.
Qed.

Definition rotation (c s : R) : 'M[R]_(1 + 1) := block_mx c%:M s%:M (Ropp s)%:M c%:M.

Lemma rotationM c s c' s' : rotation c s *m rotation c' s' = rotation (c * c' - s * s') (s * c' + c * s').
Proof. by rewrite mulmx_block -!scalar_mxM -!raddfD; congr (block_mx _%:M _%:M _%:M _%:M); real_ring. Qed.

Lemma realises_plane x (r : R) : realises (1 + 1) (fun g => r ^+ 2 * cosine P x g).
Proof.
exists (fun g => rotation (cosine P x g) (sine P x g)), (row_mx r%:M 0); split=> [|g]; last first.
  rewrite /dot mul_row_block tr_row_mx mul_row_col trmx0 !(mul0mx, mulmx0, addr0).
  by rewrite tr_scalar_mx -!scalar_mxM mxE /= mulrAC.
split=> [g h|g]; first by rewrite rotationM cosineD sineD.
rewrite tr_block_mx !tr_scalar_mx mulmx_block -!scalar_mxM -!raddfD.
rewrite (scalar_mx_block 1 1) -(raddf0 (scalar_mx_additive _ 1)).
by congr (block_mx _%:M _%:M _%:M _%:M); move: (pythagoras P x g); real_lra.
Qed.

Lemma realises_character x (y : R) : 0 <= y -> realises (cost x) (fun g => y * cosine P x g).
Proof.
move/sqr_sqrtr <-; rewrite /cost cards2; case: eqP => [/esym|_]; [exact: realises_line | exact: realises_plane].
Qed.

Lemma realises_more n n' f : (n <= n')%N -> realises n f -> realises n' f.
Proof. by move/subnKC <- => /realisesD /(_ (realises0 _)) /eq_realises; apply=> g; rewrite addr0. Qed.

(* Points that are apart are distinct, so the matrices are too. *)
Theorem realises_reachable n f (d : R) : realises n f -> f 0 = 1 -> d != 0 ->
  (forall g, g != 0 -> d ^+ 2 <= (1 - f g) *+ 2) -> reachable n #|T| d.
Proof.
case=> rho [v [acts sees]] f0 d_neq0 far.
have unit_v : dot v v = 1 by rewrite -f0 -sees action0 // mulmx1.
have apart g h : g != h -> d ^+ 2 <= squared_norm (v *m rho g - v *m rho h).
  by rewrite -subr_eq0 distance_orbit // unit_v sees; apply: far.
have rho_inj : injective rho.
  move=> g h same; apply: contra_neq_eq d_neq0 => /apart.
  by rewrite same distance_orbit // subrr sees f0 unit_v; real_nra.
exists (codom rho), v; split; rewrite ?size_codom ?squared_normE //; last first.
  by move=> _ _ /codomP[g ->] /codomP[h ->]; rewrite inj_eq //; apply: apart.
split=> [|_ /codomP[g ->]|_ _ /codomP[g ->] /codomP[h ->]|_ _ /codomP[g ->] /codomP[h ->]].
- exact/injectiveP.
- exact: action_orthogonal.
- by rewrite -actionD ?codom_f.
by rewrite -!actionD // addrC.
Qed.

End Blocks.
