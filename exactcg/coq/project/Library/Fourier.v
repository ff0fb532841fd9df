(* From matrices to characters: the inner products of an orbit in R^n are a sum of at most n cosines, with
   weights that are not negative. No block form of the matrices is needed.

   correlation g == the inner product of the initial vector with its image under g
        weight x == the Fourier coefficient of the correlation at the character x
         cas x g == cosine + sine, Hartley's real stand-in for a complex character
     component x == the orbit summed with the coefficients cas x *)
From mathcomp Require Import mxalgebra.
From ExactCG Require Import Prelude Pairing Action.
Local Open Scope ring_scope.

Lemma orthogonal_card (I : finType) (S : {set I}) n (u : I -> 'rV[R]_n) :
  (forall x y, x != y -> dot (u x) (u y) = 0) -> {in S, forall x, dot (u x) (u x) != 0} -> (#|S| <= n)%N.
Proof.
move=> orthogonal nonzero; pose w (i : 'I_#|S|) := u (enum_val i).
apply: (@mulmx1_min _ _ _ (\matrix_(i, k) w i 0 k) (\matrix_(k, j) (w j 0 k / dot (w j) (w j)))).
apply/matrixP => i j; rewrite !mxE; under eq_bigr do rewrite !mxE mulrA.
rewrite -mulr_suml -dotE; have [->|differ] := eqVneq i j; first by rewrite divff // nonzero // enum_valP.
by rewrite orthogonal ?mul0r // (inj_eq enum_val_inj).
Qed.

Section Fourier.
Variables (T : finZmodType) (P : pairing T) (n : nat) (rho : T -> 'M[R]_n) (v : 'rV[R]_n).
Hypothesis acts : action rho.
Implicit Types x y g h : T.

Definition correlation g := dot (v *m rho g) v.
Definition weight x := \sum_g correlation g * cosine P x g.
Definition cas x g := cosine P x g + sine P x g.
Definition component x := \sum_g cas x g *: (v *m rho g).

Lemma correlationN g : correlation (- g) = correlation g.
Proof. by rewrite /correlation -sub0r -dot_orbit // dotC dot_orbit // subr0. Qed.

Lemma weightN x : weight (- x) = weight x.
Proof. by apply: eq_bigr => g _; rewrite cosineNl. Qed.

Lemma weight_shift x (a b : R) : \sum_g correlation g * (cosine P x g * a + sine P x g * b) = weight x * a.
Proof.
under eq_bigr do rewrite mulrDr !mulrA.
rewrite big_split -!mulr_suml /= [X in X * b]sum_odd ?mul0r ?addr0 // => g.
by rewrite correlationN sineN mulrN.
Qed.

Theorem inversion g : \sum_x weight x * cosine P x g = #|T|%:R * correlation g.
Proof.
transitivity (\sum_x \sum_h correlation h * cosine P (h - g) x).
  apply: eq_bigr => x _; rewrite -(weight_shift x _ (sine P x g)); apply: eq_bigr => h _.
  by rewrite (cosineC P (h - g)) cosineD cosineN sineN mulrN opprK.
rewrite exchange_big /=; under eq_bigr do rewrite -mulr_sumr sum_cosine subr_eq0.
by rewrite (bigD1 g) //= eqxx big1 ?addr0 1?mulrC // => h /negPf->; rewrite mulr0.
Qed.

Lemma sum_cas x y : \sum_g cas x g * cas y g = if x == y then #|T|%:R else 0.
Proof.
rewrite -subr_eq0 -(sum_cosine P) -[RHS]addr0 -[X in _ = _ + X](sum_sine P (x + y)) -big_split /=.
apply: eq_bigr => g _; rewrite /cas !(cosineC P _ g) !(sineC P _ g) cosineD sineD cosineN sineN.
by real_ring.
Qed.

Lemma dot_component_orbit x h : dot (component x) (v *m rho h) = weight x * cas x h.
Proof.
rewrite dot_suml (reindex_inj (addIr h)) -(weight_shift x _ (cosine P x h - sine P x h)) /=.
by apply: eq_bigr => g _; rewrite dot_orbit // addrK /cas /correlation cosineD sineD; real_ring.
Qed.

Lemma dot_components x y : dot (component x) (component y) = weight y * if x == y then #|T|%:R else 0.
Proof.
rewrite dot_suml -sum_cas mulr_sumr; apply: eq_bigr => g _.
by rewrite dotC dot_component_orbit mulrCA.
Qed.

Theorem weight_ge0 x : 0 <= weight x.
Proof. by have := dot_ge0 (component x); rewrite dot_components eqxx pmulr_lge0 // ltr0n size_gt0. Qed.

Theorem few_weights : (#|[set x | weight x != 0%R]| <= n)%N.
Proof.
apply: (@orthogonal_card _ _ _ component) => [x y /negPf differ|x]; rewrite dot_components.
  by rewrite differ mulr0.
by rewrite inE eqxx => /mulf_neq0; apply; rewrite pnatr_eq0 -lt0n size_gt0.
Qed.

End Fourier.
